"""Turns a sheet into the data that sheet.typ sets. All wording comes from the `sheets` package."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from site_builder.rendering.columns import missing_decimals, width_grades
from site_builder.rendering.formula_pieces import Piece, has_fraction, pieces
from site_builder.rendering.pdf.page_frame import PageFrame
from site_builder.rendering.pdf.typst.prose import Data, Runs, link, one_line, prose_blocks
from site_builder.rendering.print_layout import BRIEF_DETAIL, BRIEF_SUBTITLE, continued, is_short
from site_builder.sheets import captions
from site_builder.sheets.document import (
    Block,
    Cell,
    Change,
    Paragraph,
    Prose,
    Section,
    Sheet,
    Table,
    Token,
    WorkedRow,
    Working,
)
from site_builder.sheets.linear import spoken_row
from site_builder.sheets.typesetting import MAX_FRACTION_WIDTH, width


def sheet_data(sheet: Sheet, frame: PageFrame) -> Data:
    publisher = sheet.publisher
    texts = {
        "document-title": captions.document_title(sheet),
        "description": captions.description(sheet),
        "attachment": captions.ATTACHMENT,
        "title": captions.title(sheet),
        "tariff": sheet.tariff_name,
        "publisher": publisher.name,
        "logo": captions.logo(publisher),
        "running-title": captions.running_title(sheet),
        "running-stand": captions.running_stand(sheet),
        "watermark": captions.DRAFT if sheet.draft else "",
        "page": captions.PAGE,
        "page-of": captions.PAGE_OF,
    }
    notices = (_text("notice", notice) for notice in captions.notices(sheet))
    return {
        **{name: one_line(text) for name, text in texts.items()},
        "frame": {name.replace("_", "-"): value for name, value in vars(frame).items()},
        "contact": list(map(one_line, captions.contact_lines(publisher))),
        "facts": [list(map(one_line, fact)) for fact in captions.facts(sheet)],
        "blocks": [*notices, *_blocks(sheet.sections)],
    }


def _text(kind: str, text: str) -> Data:
    return {"kind": kind, "runs": [one_line(text)]}


def _optional(kind: str, text: str) -> list[Data]:
    return [_text(kind, text)] if text else []


def _continued(titles: Sequence[str]) -> Data:
    return {"kind": "continued", "line": continued(titles)}


def _blocks(blocks: Sequence[Block], titles: Sequence[str] = ()) -> Iterator[Data]:
    """Yield the blocks' data. `titles` are those of the sections that they stand in."""
    level = len(titles) + 2
    for block in blocks:
        match block:
            case Section():
                heading = _text("heading", block.title) | {"level": level}
                below = _optional("subtitle", block.subtitle)
                if 0 < len(block.subtitle) <= BRIEF_SUBTITLE:
                    heading["beside"] = below.pop()["runs"]
                own = [*titles, one_line(block.title)]
                inner = [heading, _continued(own), *below, *_blocks(block.blocks, own)]
                yield {"kind": "section", "id": block.id, "blocks": [*inner, _continued(titles)]}
            case Table():
                yield _table(block)
            case Working():
                rows = list(map(_worked_row, block.rows))
                yield {"kind": "working", "caption": one_line(block.caption), "rows": rows}
            case Change():
                inner = [
                    _text("heading", block.heading) | {"level": level},
                    _text("text", block.sentence),
                    _table(captions.causes_table(block)) | {"style": "causes"},
                    *_optional("text", " ".join(block.fuel)),
                ]
                yield {"kind": "change", "blocks": inner}
            case Prose():
                yield {
                    "kind": "prose",
                    "small": block.small,
                    "blocks": prose_blocks(block.markdown, level),
                }
            case Paragraph():
                yield _text("fine" if block.small else "text", block.text)


def _table(table: Table) -> Data:
    padding, columns = missing_decimals(table), sum(cell.columns for cell in table.head[0])
    groups = [
        {
            "heading": group.heading and _cell(replace(group.heading, columns=columns)),
            "rows": [
                {"total": row.total, "cells": [_cell(cell, padding) for cell in row.cells]}
                for row in group.rows
            ],
        }
        for group in table.groups
    ]
    return {
        "kind": "table",
        "style": table.style,
        "caption": one_line(table.caption),
        "short": is_short(table),
        **width_grades(table),
        "head": [list(map(_cell, row)) for row in table.head],
        "groups": groups,
    }


def _cell(cell: Cell, padding: Callable[[Cell], int] = lambda _: 0) -> Data:
    """Return a cell's data, without the keys that are empty or at their default."""
    details = [[one_line(detail)] for detail in cell.details]
    optional: dict[str, Any] = {
        "details": details + ([link(cell.url, [cell.url])] if cell.url else []),
        "brief": 0 < len([*cell.details, cell.url][0]) <= BRIEF_DETAIL,
        "blocks": cell.markdown and prose_blocks(cell.markdown, 0),
        "columns": cell.columns > 1 and cell.columns,
        "rows": cell.rows > 1 and cell.rows,
        "missing-decimals": padding(cell),
    }
    runs = [*_tokens([cell.symbol] if cell.symbol else []), one_line(cell.text)]
    return {"role": cell.role, "runs": runs} | {k: v for k, v in optional.items() if v}


def _worked_row(row: WorkedRow) -> Data:
    return {
        "label": one_line(row.label),
        "begins-case": row.begins_case,
        "spoken": spoken_row(row),
        "stacked": has_fraction(row),
        "pieces": list(map(_piece, pieces(row))),
    }


def _piece(piece: Piece) -> Runs:
    lead = [*_tokens([piece.subject]), " "] if piece.subject else []
    lead += [f"{piece.relation} "] if piece.relation else []
    runs = _tokens(piece.tokens)
    if runs and isinstance(runs[0], str):
        runs[0] = runs[0].lstrip(" ")
    if runs and isinstance(runs[-1], str):
        runs[-1] = runs[-1].rstrip(" ")
    return _merged([*lead, ["bold", runs]] if piece.result else lead + runs)


def _tokens(tokens: Sequence[Token]) -> Runs:
    return _merged([run for token in tokens for run in _token(token)])


def _token(token: Token) -> Runs:
    match token.kind:
        case "fraction":
            # Only an exact value with very many digits is wider, and may wrap.
            style = "short-fraction" if width([token]) <= MAX_FRACTION_WIDTH else "fraction"
            return [[style, _tokens(token.above), _tokens(token.below)]]
        case "exponent":
            return [["exponent", _tokens(token.above)]]
        case "operator":
            return ["; " if token.text == ";" else f" {token.text} "]
        case "open" | "close" if token.above:
            return [token.text[:-1], ["tall", [token.text[-1]]]]
        case "unit":
            return [f" {one_line(token.text)}"]
    runs: Runs = [token.text]
    runs += [["subscript", [token.subscript]]] if token.subscript else []
    runs += [" ", ["period", [token.period]]] if token.period else []
    return runs


def _merged(runs: Runs) -> Runs:
    """Join neighbouring strings, as each run costs Typst time."""
    merged: Runs = []
    for run in filter(None, runs):
        if merged and isinstance(merged[-1], str) and isinstance(run, str):
            merged[-1] += run
        else:
            merged.append(run)
    return merged
