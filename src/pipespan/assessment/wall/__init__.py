"""The wall against internal and external pressure, along the whole line."""
