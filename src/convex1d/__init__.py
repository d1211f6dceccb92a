"""Convex neural codes on the line and the circle.

The names in `__all__` are the public interface. Each is imported on first use, so that a command
pays only for what it runs.
"""

from importlib import import_module

__version__ = "0.1.0"

_EXPORTS = {
    "code": ["Code"],
    "constraints": ["Adjacent", "AtEnd", "AtLeast", "AtMost", "NotAdjacent"],
    "errors": ["InputError", "OutOfTime", "VerificationError"],
    "fields": ["Field", "code_from_fields"],
    "regime": ["Status"],
    "result": ["Result"],
    "ordering.pc_tree": ["PCTree"],
    "solvers.realize": ["realize"],
    "evidence.signature": ["signature"],
    "formats.results": ["save"],
    "verifying": ["verify"],
    "solvers.model": ["Model"],
    "solvers.listing": ["realizations"],
    "solvers.crosscheck": ["crosscheck"],
    "formats.reading": ["read"],
    "formats.writing": ["write"],
    "noisy.repairing": ["Repair", "repair"],
    "noisy.fitting": ["Fit", "fit"],
    "noisy.binning": ["bin_spikes", "binarize"],
    "research.generators": ["generate"],
    "research.counting": ["count_interval_sets", "interval_sets"],
    "research.census": ["census", "census_codes"],
    "research.conjectures": ["smallest_counterexample"],
}
_MODULE_OF = {name: module for module, names in _EXPORTS.items() for name in names}


def __getattr__(name: str) -> object:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'convex1d' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"convex1d.{_MODULE_OF[name]}"), name)
    return globals()[name]
