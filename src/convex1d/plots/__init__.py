"""Pictures. All but `layout`, `picture`, `saving` and `tikz` import matplotlib."""
