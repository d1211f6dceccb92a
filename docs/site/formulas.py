"""A Markdown extension that turns formulas into MathML, which browsers draw without a script."""

import html
import re

from latex2mathml.converter import convert
from markdown import Extension, Markdown
from markdown.postprocessors import Postprocessor

FORMULA = re.compile(r'<(span|div) class="arithmatex">(.*?)</\1>', re.DOTALL)


class Formulas(Extension):
    def extendMarkdown(self, md: Markdown) -> None:  # noqa: N802 (the library's name)
        md.postprocessors.register(_ToMathML(md), "formulas", priority=0)


class _ToMathML(Postprocessor):
    def run(self, text: str) -> str:
        return FORMULA.sub(_mathml, text)


def _mathml(formula: re.Match[str]) -> str:
    tag, latex = formula[1], html.unescape(formula[2])
    mathml = convert(latex, display="block" if tag == "div" else "inline")
    # latex2mathml passes a command that it does not know through as text.
    if unknown := re.search(r"\\\w+", mathml):
        raise ValueError(f"unknown command {unknown[0]} in the formula {latex}")
    return f'<{tag} class="formula">{mathml}</{tag}>'
