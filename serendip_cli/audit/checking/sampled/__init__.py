"""The checks in floating point, for functions that are known by their values. They need NumPy."""
