"""Rewrites LaTeX, in which Word's equation editor and PDF converters hand out a formula."""

import re

_SIGNS = {"cdot": "×", "times": "×", "ast": "×", "div": "/", "left": "", "right": ""}
_COMMAND = re.compile(r"\\([a-z]+)")
_INNER = r"\{([^{}]*)\}"
_TEXT = re.compile(rf"\\(?:text|mathrm|mathit|operatorname) ?{_INNER}")
_SUBSCRIPT = re.compile(rf"_{_INNER}")
_EXPONENT = re.compile(rf"\^{_INNER}")
_FRACTION = re.compile(rf"\\[dt]?frac ?{_INNER} ?{_INNER}")
_GROUP = re.compile(r"\{([^\W\d]\w*)\}(?=_)")  # Word writes AP₀ as {AP}_0


def from_latex(text: str) -> str:
    """Return the formula on a line. Unknown commands stay, for the parser to refuse."""
    if "\\" not in text:
        return text
    text = " ".join(re.sub(r"\\[ ,;!]", " ", text).split()).strip("$ ")
    text = _COMMAND.sub(lambda found: _SIGNS.get(found[1], found[0]), text)
    text = text.replace("{,}", ",").replace("\\%", "%")
    before = None
    while text != before:  # from the innermost braces outwards
        before = text
        text = _GROUP.sub(r"\1", _TEXT.sub(r"\1", text))
        text = _EXPONENT.sub(r"^(\1)", _SUBSCRIPT.sub(_subscript, text))
        text = _FRACTION.sub(_fraction, text, count=1)
    return text


def _subscript(found: re.Match[str]) -> str:
    return found[1] if found[1].startswith("(") else f"_{found[1].replace(',', '_')}"


def _fraction(found: re.Match[str]) -> str:
    quotient = f"{_operand(found[1])}/{_operand(found[2])}"
    before, after = found.string[: found.start()].rstrip(), found.string[found.end() :].lstrip()
    stands_alone = before[-1:] in "=+-−*×·([{" and after[:1] in "+-−*×·)]}"
    return quotient if stands_alone else f"({quotient})"


def _operand(text: str) -> str:
    """Put brackets around anything but a number or a name, such as `EG(HG)_0`."""
    is_simple = re.fullmatch(r"[0-9.,]+|[^\W\d]\w*(\([^\W\d]\w*\)(_0)?)?", text := text.strip())
    return text if is_simple else f"({text})"
