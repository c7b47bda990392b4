"""The checks on the footing under a support."""
