"""Exact checks on forms from anywhere. They reuse nothing of the construction."""
