"""The routes from a problem to an answer, and the checks of one against another."""
