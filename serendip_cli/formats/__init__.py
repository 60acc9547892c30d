"""Writers and readers, one module a format."""
