"""The heuristics, exact searches and bounds behind `repair`."""
