"""Floating point: evaluation, Basix and plots. The only code that needs the extras."""
