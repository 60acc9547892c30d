import dolfinx_solver  # noqa: F401  (loads the libraries that dolfinx needs)
