"""Ratios of time and memory, measured side by side in one run (docs/performance.md)."""
