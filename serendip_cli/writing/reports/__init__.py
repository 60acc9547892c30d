"""The report of `verify` on a basis: its sentences and its JSON. Rows count from 1."""
