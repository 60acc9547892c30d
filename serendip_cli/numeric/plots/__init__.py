"""Pictures of basis functions and of elements, drawn with no display."""
