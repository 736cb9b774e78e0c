"""Formulas and aligned decimals as HTML, for the templates of both page and PDF."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from html import escape

from markupsafe import Markup

from site_builder.sheets.document import Cell, Table, Token, WorkedRow
from site_builder.sheets.typesetting import width

# A line breaks before + and −. Only a term wider than a phone also breaks before × and ÷.
_MAX_TERM_WIDTH = 24
_STRONG_OPERATORS = ("×", "÷")
_MAX_PADDING = 8


def symbol(token: Token) -> Markup:
    return Markup(_token_html(token))


def formula(row: WorkedRow) -> Markup:
    """Return a worked row as unbreakable spans. Lines may break at the spaces between them."""
    pieces = []
    for number, line in enumerate(row.lines):
        lead = f"{_token_html(row.subject)} " if row.subject and number == 0 else ""
        lead += f"{line.relation} " if line.relation else ""
        for piece in _unbreakable_pieces(_with_tall_brackets(line.tokens)):
            inner = _tokens_html(piece).strip()
            pieces.append(f"<span>{lead}{f'<b>{inner}</b>' if line.result else inner}</span>")
            lead = ""
    return Markup(" ".join(pieces))


def _with_tall_brackets(tokens: Sequence[Token]) -> list[Token]:
    """Mark the brackets around a fraction as tall, by storing that fraction in their `above`."""
    marked, opened = list(tokens), []
    for position, token in enumerate(tokens):
        if token.kind == "open":
            opened.append(position)
        elif token.kind == "close" and opened:
            start = opened.pop()
            inside = tuple(inner for inner in tokens[start:position] if inner.kind == "fraction")[
                :1
            ]
            for end in (start, position):
                marked[end] = replace(tokens[end], above=inside)
    return marked


def _unbreakable_pieces(tokens: Sequence[Token]) -> list[Sequence[Token]]:
    terms = _split(tokens, lambda text: text not in _STRONG_OPERATORS)
    return [
        piece
        for term in terms
        for piece in (_split(term, lambda _: True) if width(term) > _MAX_TERM_WIDTH else [term])
    ]


def _split(tokens: Sequence[Token], breaks_before: Callable[[str], bool]) -> list[list[Token]]:
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.kind == "operator" and token.text == ";":
            parts[-1].append(token)
            parts.append([])
        elif token.kind == "operator" and parts[-1] and breaks_before(token.text):
            parts.append([token])
        else:
            parts[-1].append(token)
    return [part for part in parts if part]


def _tokens_html(tokens: Sequence[Token]) -> str:
    return "".join(map(_token_html, tokens))


def _token_html(token: Token) -> str:
    text = escape(token.text)
    match token.kind:
        case "fraction":
            # The hidden slash keeps a copied formula right.
            return (
                f'<span class="frac"><span class="above">{_tokens_html(token.above)}</span>'
                '<span class="copied">/</span>'
                f'<span class="below">{_tokens_html(token.below)}</span></span>'
            )
        case "exponent":
            return f'<span class="copied">^</span><sup>{_tokens_html(token.above)}</sup>'
        case "operator":
            return "; " if token.text == ";" else f" {text} "
        case "open" | "close" if token.above:
            return f'{text[:-1]}<span class="tall">{text[-1]}</span>'
        case "unit":
            return f' <span class="in">{text}</span>'
        case "symbol":
            subscript = f"<sub>{escape(token.subscript)}</sub>" if token.subscript else ""
            period = (
                f' <small class="period">{escape(token.period)}</small>' if token.period else ""
            )
            return f"<var>{text}{subscript}</var>{period}"
    return text


def spans(cell: Cell) -> Markup:
    sizes = (("colspan", cell.columns), ("rowspan", cell.rows))
    return Markup("".join(f' {name}="{size:d}"' for name, size in sizes if size > 1))


def decimal_padding(table: Table) -> Callable[[Cell], str]:
    """Return a function that gives a cell the CSS class which aligns its decimal comma."""
    max_decimals = {"number": 0, "gross": 0}
    for cell in (cell for group in table.groups for row in group.rows for cell in row.cells):
        if cell.role in max_decimals:
            max_decimals[cell.role] = min(
                max(max_decimals[cell.role], _decimals(cell)), _MAX_PADDING
            )

    def padding(cell: Cell) -> str:
        missing = max_decimals.get(cell.role, 0) - _decimals(cell)
        return f" pad{missing}{'' if ',' in cell.text else ' whole'}" if missing > 0 else ""

    return padding


def column_widths(table: Table) -> str:
    """Return CSS classes that widen a PDF's fixed columns for long numbers or symbols."""
    cells = [cell for group in table.groups for row in group.rows for cell in row.cells]
    figures = max(
        max((len(cell.text) - _decimals(cell) for cell in column), default=0)
        + max(map(_decimals, column), default=0)
        for column in ([c for c in cells if c.role == role] for role in ("number", "gross"))
    )
    symbols = max((width([cell.symbol]) for cell in cells if cell.symbol), default=0)
    sizes = [("figures", figures, (9, 13, 17, 24)), ("symbols", symbols, (9, 13, 19))]
    grades = ((name, sum(size > step for step in steps)) for name, size, steps in sizes)
    return "".join(f" {name}{grade}" for name, grade in grades if grade)


def _decimals(cell: Cell) -> int:
    return len(cell.text.partition(",")[2])
