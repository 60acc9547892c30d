"""What `verify` says of other people's functions, and what `diff` says: sentences and JSON."""
