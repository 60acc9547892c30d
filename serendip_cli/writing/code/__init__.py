"""Source code that evaluates a basis: one module for each language, and what they share."""
