"""LaTeX that stays inside the text area of a plain article."""
