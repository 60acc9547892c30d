"""Which element some functions are meant to be, and the likely cause if they fail as that."""
