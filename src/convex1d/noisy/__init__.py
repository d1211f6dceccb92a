"""Noisy data: the nearest realizable code, and fields fitted to a recording."""
