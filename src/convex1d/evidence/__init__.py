"""Reasons for a no, and the independent checks of any answer."""
