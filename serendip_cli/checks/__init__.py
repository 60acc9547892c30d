"""What proves a basis. The checks reuse nothing of the construction."""
