"""Splits a worked row into the pieces between which its line may break."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from site_builder.sheets.document import Token, WorkedRow
from site_builder.sheets.typesetting import width

# A line breaks before + and −. Only a term wider than a phone also breaks before × and ÷.
_MAX_TERM_WIDTH = 24
_STRONG_OPERATORS = ("×", "÷")


@dataclass(frozen=True, slots=True)
class Piece:
    """`subject` and `relation` stand before the tokens. A `result` is set in bold."""

    subject: Token | None
    relation: str
    tokens: Sequence[Token]
    result: bool


def pieces(row: WorkedRow) -> Iterator[Piece]:
    subject = row.subject
    for line in row.lines:
        relation: str = line.relation
        for term in _split(_with_tall_brackets(line.tokens), lambda s: s not in _STRONG_OPERATORS):
            for tokens in _split(term, lambda _: True) if width(term) > _MAX_TERM_WIDTH else [term]:
                yield Piece(subject, relation, tokens, line.result)
                subject, relation = None, ""


def has_fraction(row: WorkedRow) -> bool:
    return any(token.kind == "fraction" for line in row.lines for token in line.tokens)


def _with_tall_brackets(tokens: Sequence[Token]) -> list[Token]:
    """Mark each pair of brackets that holds a fraction, by setting `above` to that fraction."""
    marked, opened = list(tokens), []
    for position, token in enumerate(tokens):
        if token.kind == "open":
            opened.append(position)
        elif token.kind == "close" and opened:
            start = opened.pop()
            fractions = [inner for inner in tokens[start:position] if inner.kind == "fraction"]
            for end in (start, position):
                marked[end] = replace(tokens[end], above=tuple(fractions[:1]))
    return marked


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
