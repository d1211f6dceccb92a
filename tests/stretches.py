"""Counts as the parts of `fit` take them."""

import numpy as np

from convex1d.fitting.activity import Stretches


def unbroken(counts):
    return Stretches(counts.astype(np.float32), np.arange(len(counts)) == 0)
