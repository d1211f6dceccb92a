"""Labels that stay text in a spreadsheet and in LaTeX."""

from convex1d.labels import Label

_LATEX = {mark: f"\\{mark}" for mark in "#$%&_{}"}
_LATEX |= {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "\n": " "}


def csv_safe(label: Label) -> str:
    """The label for a cell of csv.writer, after an apostrophe if it could pass for a formula."""
    risky = isinstance(label, str) and label.lstrip("' ").startswith((*"=+-@\t\r",))
    return f"'{label}" if risky else str(label)


def latex_escaped(label: Label) -> str:
    """The label for LaTeX's text mode."""
    return "".join(_LATEX.get(character, character) for character in str(label))
