"""From a problem to a formula, and from its solutions back to sequences. Imports no solver."""
