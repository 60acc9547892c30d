"""One order of checks on other people's functions, in exact or in sampled arithmetic."""
