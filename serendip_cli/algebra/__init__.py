"""Forms, faces of the cube and exact rank. Knows no element family."""
