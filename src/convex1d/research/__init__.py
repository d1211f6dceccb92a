"""Exploring codes: counting, the census, generated families and sweeps."""
