"""The checks on a span. Each is written once, and takes the response of either method."""
