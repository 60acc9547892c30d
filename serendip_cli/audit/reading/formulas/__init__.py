"""One formula: from text to tokens, to a tree, and to polynomials in the names that it uses."""
