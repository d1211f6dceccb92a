"""Remove what surrounds a code in a paper or a program. Every line keeps its number."""

import json
import re

_COMMENT_LINES = re.compile(r"(?:\s*+(?:#|%|//|--)[^\n]*+)*+\s*+")
_TITLE = re.compile(r"[^\W\d]\w*+ [^\t\n\[\]{}()=,;]*+\n(?=\s*+(?:\w+ *= *)?[\[{])")
_ASSIGNMENT = re.compile(r"(?![\d{\[(∅])(?:[^=\n,\"\[]{0,80}?(?:=|<-)|[^:\n,\"\[{(]{0,80}:)")
_CONTAINER = (
    r"(?:(?:np|numpy|torch)\.)?(?i:array|matrix|tensor|set|frozenset|list|tuple|logical|c|any|bool"
    r"|string|symbol|u?int\d*|(?:bit)?(?:vector|set|matrix))(?:\{[A-Z][\w{}]{0,40}\}(?=[(\[]))?"
)
CONTAINER = re.compile(_CONTAINER)
_CALLER = re.compile(rf"(?:\w{{0,40}}[Cc]ode|{_CONTAINER}) *(?=[(\[{{])")
_CALL_OPENS = re.compile(r"\(\s*+(?=[\[{])")
_CALL_CLOSES = re.compile(r"(?<=[\]}])\s*+(?:,\s*+dtype=[\w.]++)?\)\Z")
_INNER_SET = re.compile(r"(?:frozenset|set|Set|BitSet)\(([\[{][^()]*[\]}])\)")
_NUMPY_INTEGER = re.compile(r"np\.u?int\d+\((\d+)\)")
_LOOKALIKES = {"\u00a0\u2009\u202f\u3000": " ", "“”": '"', "‘’": "'", "\u200b\ufeff": "", "，": ","}

_LATEX_SIGN = re.compile(r"[^\"'\\$]{0,10000}+[\\$]|\s*+\w'+ *=[^\"]{0,20}?\\")
_LATEX_MARKUP = re.compile(r"\\(?![{}]|emptyset|varnothing)")
_LATEX_TEXT = re.compile(r"\\(?:text|textrm|texttt|mbox)\{((?:\\[a-z]+\{\}|\\.|[^\\{}])*+)\}")
_LATEX_FONTS = (  # apart, since re is fast only on a pattern that begins with a fixed character
    re.compile(r"\\(?:math[a-z]+|text[a-z]{2}|bm|boldsymbol|underline|emph) ?\{([^{}]*)\}"),
    re.compile(r"\{(?<!\\\{)\\(?:bf|it|rm|tt|cal)\b ?([^{}]*)\}"),
)
_LATEX_MATRIX = re.compile(r"\\(begin|end)\{[pbBv]matrix\}")
_LATEX_ROW_END = re.compile(r"\\\\(?:(?<=\d ..)|(?<=\d..))(?!\s*+[,\\])")
_LATEX_SUBSCRIPT = re.compile(r"_\{(\w+)\}")
_LATEX_LAYOUT = re.compile(
    r"\\(?:\\|[\[\](),;:! ]|(?:begin\{array\}|begin|end|label)\{[^{}]*\}"
    r"|(?:left|right|[bB]igg?[lr]?|q?quad|displaystyle|nonumber|allowbreak)(?![a-zA-Z])\.?)"
)
_LATEX_SYMBOLS = {r"\{": "{", r"\}": "}", r"\lbrace": "{", r"\rbrace": "}", r"\coloneqq": "="}
_LATEX_SYMBOLS |= {"$": " ", "&": " ", "~": " ", r"\varnothing": "∅", r"\emptyset": "∅"}

LATEX_ESCAPES = {mark: f"\\{mark}" for mark in "#$%&_{}"}
LATEX_ESCAPES |= {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
LATEX_ESCAPES |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
_LATEX_UNESCAPES = {escape: mark for mark, escape in LATEX_ESCAPES.items()}
_LATEX_ESCAPE = re.compile("|".join(map(re.escape, _LATEX_UNESCAPES)))


def start_of_content(text: str) -> int:
    """The place of the first character after leading comments and blanks."""
    return _end(_COMMENT_LINES, text, 0)


def opens_like_a_code(text: str) -> bool:
    """Whether the text begins as typed codes do, and tables do not."""
    start = start_of_content(text)
    head = tidied(text[start : start + 400]).lstrip()
    return head.startswith(("{", "[", "(", "∅"))


def tidied(text: str) -> str:
    """The code alone, without LaTeX, a title or an assignment before it, or a call round it."""
    text = _blanked(text, 0, _end(_TITLE, text, start_of_content(text)))
    if _LATEX_SIGN.match(text):
        text = _without_latex(text)
    if '"' not in text:  # a quoted name must stay as it is
        text = _in_plain_signs(text)
    text = _blanked(text, 0, _end(_ASSIGNMENT, text, start_of_content(text)))
    return _without_call(text.rstrip(" \t\n.;,"))


def _in_plain_signs(text: str) -> str:
    if not text.isascii():
        for lookalikes, plain in _LOOKALIKES.items():
            for lookalike in lookalikes:
                text = text.replace(lookalike, plain)
    if "(" in text:
        text = _INNER_SET.sub(lambda call: call[1], text)
        text = _NUMPY_INTEGER.sub(lambda call: call[1], text)
    return text


def _without_call(text: str) -> str:
    start = start_of_content(text)
    stop = _end(_CALLER, text, start)
    opens = _CALL_OPENS.match(text, stop)
    closes = _CALL_CLOSES.search(text, max(len(text) - 80, 0))
    if stop > start and opens and closes:
        text, stop = text[: closes.start()], opens.end()
    return _blanked(text, start, stop)


def _without_latex(text: str) -> str:
    if _LATEX_MARKUP.search(text) or "_" in text:
        text = _without_markup(text)
    for command, plain in _LATEX_SYMBOLS.items():
        text = text.replace(command, plain)
    return text


def _without_markup(text: str) -> str:
    text = _LATEX_TEXT.sub(_quoted_name, text)
    text = _LATEX_SUBSCRIPT.sub(lambda subscript: f"_{subscript[1]}", text)
    for font in (*_LATEX_FONTS, _LATEX_FONTS[0]):  # one font may hold another
        text = font.sub(lambda styled: styled[1], text)
    text = _LATEX_MATRIX.sub(lambda edge: "[" if edge[1] == "begin" else "]", text)
    return _LATEX_LAYOUT.sub(" ", _LATEX_ROW_END.sub(";", text))


def _quoted_name(text: re.Match[str]) -> str:
    """A JSON string in which nothing looks like LaTeX any more."""
    if text[1] == " on ":
        return text[1]
    name = _LATEX_ESCAPE.sub(lambda escape: _LATEX_UNESCAPES[escape[0]], text[1])
    return '"{}"'.format(re.sub(r"[^\w\n]", _unicode_escape, name))


def _unicode_escape(sign: re.Match[str]) -> str:
    return f"\\u{ord(sign[0]):04x}" if sign[0].isascii() else json.dumps(sign[0])[1:-1]


def _end(pattern: re.Pattern[str], text: str, start: int) -> int:
    found = pattern.match(text, start)
    return found.end() if found else start


def _blanked(text: str, start: int, stop: int) -> str:
    if start == stop:
        return text
    return text[:start] + "\n" * text.count("\n", start, stop) + text[stop:]
