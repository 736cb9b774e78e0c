"""Formulas and aligned decimals as HTML, for the templates of both page and PDF."""

from collections.abc import Callable, Sequence
from html import escape

from markupsafe import Markup

from site_builder.rendering.columns import missing_decimals, width_grades
from site_builder.rendering.formula_pieces import Piece, pieces
from site_builder.sheets.document import Cell, Table, Token, WorkedRow


def symbol(token: Token) -> Markup:
    return Markup(_token_html(token))


def formula(row: WorkedRow) -> Markup:
    """Return a worked row as unbreakable spans. Lines may break at the spaces between them."""
    return Markup(" ".join(map(_piece_html, pieces(row))))


def _piece_html(piece: Piece) -> str:
    inner = _tokens_html(piece.tokens).strip()
    subject = _token_html(piece.subject) if piece.subject else ""
    parts = (subject, piece.relation, f"<b>{inner}</b>" if piece.result else inner)
    return f"<span>{' '.join(filter(None, parts))}</span>"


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
    count = missing_decimals(table)

    def padding(cell: Cell) -> str:
        missing = count(cell)
        return f" pad{missing}{'' if ',' in cell.text else ' whole'}" if missing else ""

    return padding


def column_widths(table: Table) -> str:
    """Return CSS classes that widen a PDF's fixed columns for long numbers or symbols."""
    return "".join(f" {name}{grade}" for name, grade in width_grades(table).items() if grade)
