"""Text from a file: its decoding, its cells, and the points that it lists."""
