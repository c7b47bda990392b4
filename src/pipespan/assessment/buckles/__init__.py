"""Checks on a line that buckles sideways or upward."""
