"""Our bases in scikit-fem: the elements, and the fields that are made of them."""
