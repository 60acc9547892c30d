"""From the bytes of a file to forms or points. Nothing here evaluates its input."""
