"""The construction, its block names, its variants and the degrees of freedom."""
