"""Straight-line code and notes: from tokens to statements, and from those to named values."""
