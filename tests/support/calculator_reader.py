"""A customer with a pocket calculator: reads the worked lines from HTML and redoes each one.

It shares no code with the product. Python's own parser gives each line its structure.
"""

import ast
import math
import operator
import re
from fractions import Fraction

from bs4 import BeautifulSoup

_OPERATIONS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}
_SIGNS = {"−": "-", "×": "*", "÷": "/", "[": "(", "]": ")", ";": ",", "≤": "<=", "≥": ">="}
_SIGNS |= {"≠": "!=", "=": "=="}
_NUMBER = r"\d[\d.]*(?:,\d+)?(?:\s%)?"
_RULE = (
    r"(?:(\d+) Stellen?|Vielfaches von ([\d,]+)|(eine ganze Zahl)) "
    r"(abgeschnitten|abgerundet|aufgerundet|gerundet \(bei|gerundet)"
)


def number(text):
    digits = text.replace(".", "").replace(",", ".").replace("−", "-").removeprefix("≈").strip()
    return Fraction(digits[:-2]) / 100 if digits.endswith("%") else Fraction(digits)


def rounded(value, step, how="gerundet"):
    units = abs(value) / step
    whole = {
        "gerundet": math.floor(units + Fraction(1, 2)),
        "gerundet (bei": round(units),
        "aufgerundet": math.ceil(units),
    }.get(how, math.floor(units))
    return whole * step * (-1 if value < 0 else 1)


def value_of(node):
    match node:
        case ast.Constant(text):
            return number(text)
        case ast.UnaryOp(operand=inner):
            return -value_of(inner)
        case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
            return _OPERATIONS[type(sign)](value_of(left), value_of(right))
        case ast.Call(ast.Name("Prozent"), [inner]):
            return value_of(inner) / 100
        case ast.Call(ast.Name("wenn"), [condition, then, otherwise]):
            return value_of(then if value_of(condition) else otherwise)
        case ast.Call(ast.Name("runden" | "kürzen" as name), [inner, places]):
            how = "gerundet" if name == "runden" else "abgeschnitten"
            return rounded(value_of(inner), Fraction(10) ** -value_of(places), how)
        case ast.Call(ast.Name(name), arguments):
            return {"min": min, "max": max, "Betrag": abs}[name](*map(value_of, arguments))
    raise LookupError(f"a symbol is left in {ast.unparse(node)}")


class _DivisionFirst(ast.NodeTransformer):
    """Give `a × b ÷ c` and `a` times the stacked fraction `b/c` the same tree."""

    def visit_BinOp(self, node):
        self.generic_visit(node)
        match node:
            case ast.BinOp(ast.BinOp(first, ast.Mult(), second), ast.Div(), divisor):
                return ast.BinOp(
                    first, ast.Mult(), self.visit(ast.BinOp(second, ast.Div(), divisor))
                )
        return node


def _identifier(symbol):
    return "s" + "|".join(symbol.strings).encode().hex()


def _parse_lines(element):
    """Return the name of the symbol being worked out, and each line's relation and tree."""
    for hidden in element.select(".copied, .period, .in"):
        hidden.decompose()
    for symbol in element.select("var"):
        symbol.replace_with(f" {_identifier(symbol)} ")
    for power in element.select("sup"):
        power.insert(0, "**(")
        power.append(")")
    for fraction in element.select(".frac"):
        above, below = fraction.find_all(recursive=False)
        above.insert(0, "((")
        above.append(")/(")
        below.append("))")
    text = re.sub(r"(s[0-9a-f]+)\s+%", r"Prozent(\1)", element.get_text())
    subject = re.match(r"\s*(s[0-9a-f]+)\s+(?=[=≈])", text)
    lines, depth = [["", ""]], 0
    for character in text[subject.end() if subject else 0 :]:
        depth += (character in "([") - (character in ")]")
        if character in "=≈→" and not depth:
            lines.append([character, ""])
        else:
            lines[-1][1] += _SIGNS.get(character, character) if character != ";" else "|"
    parsed = []
    for relation, line in lines:
        python = re.sub(rf"(?<![\w]){_NUMBER}", lambda match: repr(match[0]), line).replace(
            "|", ","
        )
        if python.strip():
            parsed.append(
                (relation, _DivisionFirst().visit(ast.parse(python.strip(), mode="eval").body))
            )
    return (subject[1] if subject else None), parsed


def _literal(node):
    inner = node.operand if isinstance(node, ast.UnaryOp) else node
    return inner.value if isinstance(inner, ast.Constant) else None


def _follows(before, after, step):
    """Whether `after` is `before`, with symbols inserted and parts worked out."""
    try:
        return _compare(before, after, step)
    except LookupError:
        return False


def _compare(before, after, step):
    relation, label, symbols = step
    if isinstance(before, ast.Name):
        same = isinstance(after, ast.Name) and after.id == before.id
        return same or (not isinstance(after, ast.Name) and value_of(after) in symbols[before.id])
    if type(before) is type(after) and not isinstance(after, ast.Constant):
        old, new = (list(ast.iter_child_nodes(node)) for node in (before, after))
        if isinstance(before, ast.Call) and before.func.id == after.func.id:
            old, new = before.args, after.args
        if len(old) == len(new) and all(
            _follows(a, b, step) if isinstance(a, ast.expr) else type(a) is type(b)
            for a, b in zip(old, new, strict=True)
        ):
            return True
    if isinstance(before, ast.Call) and before.func.id == "wenn" and "Bedingung" in label:
        return _follows(before.args[1 if value_of(before.args[0]) else 2], after, step)
    match before:
        case ast.UnaryOp(operand=ast.Name(name)):
            return -value_of(after) in symbols[name]
        case ast.Call(ast.Name("Prozent"), [ast.Name(name)]):
            return value_of(after) * 100 in symbols[name]
        case ast.UnaryOp(operand=ast.Call(ast.Name("Prozent"), [ast.Name(name)])):
            return -value_of(after) * 100 in symbols[name]
    exact, printed = value_of(before), _literal(after)
    allowed = {exact}
    rules = re.findall(_RULE, label)
    if printed is not None and (relation == "≈" or (relation == "→" and not rules)):
        allowed.add(rounded(exact, Fraction(10) ** -len(printed.partition(",")[2])))
    for places, multiple, _, how in rules if printed is not None else ():
        size = number(multiple) if multiple else Fraction(10) ** -int(places or 0)
        allowed.add(rounded(exact, size, how))
    return value_of(after) in allowed


def redo_worked_lines(html):
    """Assert that each line follows from the last. Return the results and the number of steps."""
    formulas, symbols, results, checked = {}, {}, [], 0
    page = BeautifulSoup(html, "html.parser")
    for block in page.select(".formula, table.symbols, .working"):
        if block.name == "table":
            for row in block.select("tbody tr"):
                if (text := row.select_one(".number").get_text()) != "–":
                    symbols.setdefault(_identifier(row.var), set()).add(number(text))
        elif "formula" in block["class"]:
            stated = map(_parse_lines, block.select(".math"))
            formulas, symbols = {subject: lines[0][1] for subject, lines in stated}, {}
        else:
            checked += _redo_block(block, formulas, symbols, results)
    return results, checked


def _redo_block(block, formulas, symbols, results):
    before = shared = None
    checked = 0
    for row in block.select(".step"):
        printed = row.get_text()
        label = row.select_one(".why").get_text() if row.select_one(".why") else ""
        is_result = row.select_one(".math b") is not None
        subject, lines = _parse_lines(row.select_one(".math"))
        if subject not in formulas:
            before = None
        elif "case" in row["class"]:
            before = shared = shared or before or formulas[subject]
        elif before is None:
            before = formulas[subject]
        for relation, line in lines:
            if before is not None:
                step = (relation, label, symbols)
                assert _follows(before, line, step), f"{printed!r} after {ast.unparse(before)}"
                checked += 1
            before = line
        if is_result:
            results.append(value_of(before))
            if subject in symbols:
                assert results[-1] in symbols[subject], f"{printed!r} is not the value listed"
    return checked
