"""What is left of the correlations between neurons once the position is known.

A line can snake through a plane and beat the controls, but it cannot bring all the neurons that
fire together near one another.
"""

from collections.abc import Sequence

import numpy as np

from convex1d.noisy.fits import activity
from convex1d.noisy.fits.grid import Floats
from convex1d.noisy.fits.model import Model

_SIGNIFICANT = 3  # standard errors


def unexplained_cofiring(folds: Sequence[tuple[Model, Floats]]) -> float:
    """The share of the squared covariances that models leave on their held-out counts.

    It is 0 where chance could leave as much.
    """
    before, after = [], []
    for model, counts in folds:
        totals, means = counts.sum(axis=1, keepdims=True), counts.mean(axis=0) + 1e-3
        shares = model.infer(counts).posterior @ (model.rates / model.rates.sum(axis=0)).T
        before.append(_squared_covariances((counts - totals * means / means.sum()) / means**0.5))
        after.append(_squared_covariances((counts - totals * shares) / means**0.5))
    left = float(np.sum(after))
    if left <= _SIGNIFICANT * np.linalg.norm(after):
        return 0.0
    return left / max(left, float(np.sum(before)))


def _squared_covariances(residuals: Floats) -> Floats:
    """For each pair of neurons, in neighbouring bins: within a bin, shares compete.

    The product of two independent estimates has none of the upward bias of a square.
    """
    products = np.ones((residuals.shape[1],) * 2)
    for half in activity.halves(len(residuals)):
        lagged = residuals[half][1:].T @ residuals[half][:-1]
        products *= lagged + lagged.T
    return np.triu(products, 1)
