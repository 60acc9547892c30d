"""Which space is meant, its spanning set by definition, and its dimension."""
