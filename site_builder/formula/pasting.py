"""Turns a clause, as it is pasted from a contract, into a formula that the parser reads."""

import re
import unicodedata

from site_builder.formula.latex import from_latex
from site_builder.formula.tokens import canonical_name

FUNCTIONS = ("min", "max", "abs", "round", "trunc", "if", "previous")
# Word sets signs in the font Symbol, whose characters arrive in the private use area.
_SIGNS = str.maketrans("{}:✕⨯⁄\uf0b4\uf0d7\uf02a\uf02b\uf02d\uf03d\uf028\uf029", "[]/××/×××+-=()")
_NAME = r"(?<![\w,.])[^\W\d]\w*"
_LEFT_SIDE = re.compile(r"([^\W\d_]+[0-9]*)[\w ,]*(?:\([\w ]*\)[\w ]*)?= ?(?!=)")
_QUALIFIED = re.compile(rf"({_NAME})\(([^\W\d]\w*|[0-9]{{1,2}})\)(_?[0₀](?![\w,.]))?")
_WITH_WINDOW = re.compile(rf"({_NAME}) ([0-9]{{1,2}})/([0-9]{{1,2}})/([0-9]{{1,2}})\b")  # EEX 6/3/3
_MONTH = r"(?:Jan|Feb|Mär|Mrz|Apr|Mai|Jun|Jul|Aug|Sep|Okt|Nov|Dez)[a-z]*[. ]+[0-9]{2,4}"
PRINTED_PERIOD = re.compile(rf"\({_MONTH}(?: ?(?:-|–|bis) ?{_MONTH})?\)")  # (Okt.22-Sep.23)
_WITH_PERIOD = re.compile(rf"({_NAME}?(?:\(\w+\)(?:_?[0₀])?)?) ?_?({PRINTED_PERIOD.pattern})")


def tidied(pasted: str) -> str:
    """Return the clause on one line, with each multiplication written out.

    A name such as `EG(HG)` becomes `EG_HG`. What is no formula is left for the parser to refuse.
    """
    text = from_latex(_without_periods(pasted))
    text = re.sub(r"_\{([\w,]+)\}", lambda found: f"_{found[1].replace(',', '_')}", text)
    text = "".join(map(_plain_character, text.translate(_SIGNS)))
    text = " ".join(text.split()).rstrip(".;, ")
    left, name = "", left_side(text)
    if match := _LEFT_SIDE.match(text):
        left, text = f"{name} = ", text[match.end() :]
    text = re.sub(r"(?<=\w), ?₀", "_0", text)  # CO₂,₀
    text = re.sub(r"(?<=[^\W\d_][0-9]),0(?![0-9])", "_0", text)  # CO2,0
    text = re.sub(rf"({_NAME}\)?) [0₀](?![\w,.])", r"\1₀", text)  # a subscript that came apart
    text = _QUALIFIED.sub(lambda found: _plain_name(found) or found[0], text)
    text = re.sub(r"(?<=[\w)\]%]) [xX] (?=[\w(\[])", " × ", text)
    text = _WITH_WINDOW.sub(r"\1_\2_\3_\4", text)
    text = re.sub(r"(?<![\w,.])([0-9][0-9,.]*(?: ?%)?) ?(?=[^\W\d]|[(\[])", r"\1 × ", text)
    text = re.sub(r"(?<=[)\]]) ?(?=[(\[]|[^\W\d₀-₉])", " × ", text)
    text = re.sub(rf"({_NAME}) ?(?=[(\[])", _times_unless_function, text)
    return left + text


def left_side(clause: str) -> str:
    """Return the name before the equals sign: `AP` for `AP neu = ...`. Empty if there is none."""
    match = _LEFT_SIDE.match(clause)
    return (re.split("[₀-ₜᵢ-ᵪ]", match[1])[0] or match[1]) if match else ""


def printed_names(pasted: str) -> dict[str, str]:
    """Map each name that `tidied` has respelled to how the contract prints it."""
    pasted = _without_periods(pasted)
    windows = {"_".join(found.groups()): found[0] for found in _WITH_WINDOW.finditer(pasted)}
    return windows | {
        canonical_name(name): found[0].replace("_0", "₀").replace(")0", ")₀")
        for found in _QUALIFIED.finditer(pasted)
        if (name := _plain_name(found)) and found[2] != "0"
    }


def names_of(formula: str) -> list[str]:
    """List the names of a formula in their order, even if it is not finished."""
    right = formula[match.end() :] if (match := _LEFT_SIDE.match(formula)) else formula
    found = re.findall(rf"({_NAME})(\s*\()?", right)
    names = (name for name, call in found if not (call and name.lower() in FUNCTIONS))
    return [name for name in dict.fromkeys(map(canonical_name, names)) if name != "YEAR"]


def base_values(formula: str) -> dict[str, str]:
    """Map each divisor such as `G_0` to the name that is divided by it."""
    quotients = re.findall(rf"({_NAME}) ?[/÷] ?({_NAME}(?<=[0₀]))\b", formula)
    return {canonical_name(below): canonical_name(above) for above, below in quotients}


def _without_periods(pasted: str) -> str:
    """Drop the periods that a sheet prints beside names, unless they alone tell two apart."""
    if not PRINTED_PERIOD.search(pasted):
        return pasted
    text = re.sub(rf"_\{{({PRINTED_PERIOD.pattern})\}}", r"\1", pasted)
    pairs = set(_WITH_PERIOD.findall(text))
    bare = _WITH_PERIOD.sub("", text)
    names = [name for name, _period in pairs]
    is_told_apart = len(set(names)) < len(names) or any(
        re.search(rf"(?<![\w(]){re.escape(name)}(?![\w(])", bare) for name in names
    )
    return pasted if is_told_apart else _WITH_PERIOD.sub(r"\1", text)


def _plain_character(character: str) -> str:
    if unicodedata.category(character) == "Cf":  # soft hyphens and other invisible marks
        return "×" if character == "\u2062" else ""
    # Word's equation editor uses letters of its own.
    is_mathematical = "\U0001d400" <= character <= "\U0001d7ff" or character == "ℎ"
    return unicodedata.normalize("NFKC", character) if is_mathematical else character


def _plain_name(found: re.Match[str]) -> str:
    if found[1].lower() in FUNCTIONS:
        return ""
    return f"{found[1]}_{found[2]}{'_0' if found[3] else ''}"


def _times_unless_function(found: re.Match[str]) -> str:
    return found[0] if found[1].lower() in FUNCTIONS else f"{found[1]} × "
