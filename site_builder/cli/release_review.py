"""Prints the review of a sheet in the terminal."""

from collections.abc import Iterable, Sequence

import click

from site_builder.cli.hints import with_hint
from site_builder.cli.output import print_table
from site_builder.language import N_, _
from site_builder.model.problems import printable
from site_builder.releasing.proposal import Proposal
from site_builder.sheets.abridging import is_abridged
from site_builder.sheets.review_figures import Comparison, PriceRow, ValueRow
from site_builder.sheets.review_wording import WordingRow

_BEFORE, _CHANGE = N_("Before"), N_("Change")
_PRICE_COLUMNS = (N_("Price"), _BEFORE, N_("Net"), _CHANGE, _BEFORE, N_("Gross"))
_VALUE_COLUMNS = (N_("Symbol"), N_("For"), _BEFORE, N_("Value"), _CHANGE)
_STATUS = {
    "changed": N_("changed"),
    "added": N_("added"),
    "dropped": N_("dropped"),
    "rebased": N_("rebased"),
}
_MARKS = {"same": "{}", "removed": "[-{}-]", "inserted": "{{+{}+}}"}


def print_review(proposal: Proposal) -> None:
    sheet, review = proposal.sheet, proposal.review
    title = _(
        "{title} {tariff_name} of {stand}, version {version}",
        title=sheet.title,
        tariff_name=sheet.tariff_name,
        stand=sheet.stand,
        version=sheet.version,
    )
    click.secho(printable(title), bold=True)
    if proposal.replaces:
        click.echo(_("Compared with version {version}.", version=sheet.version - 1))
        click.echo(printable(_("The sheet will say: {correction}", correction=sheet.correction)))
    elif review.previous:
        click.echo(_("Compared with the sheet of {previous}.", previous=review.previous))
    else:
        click.echo(_("No earlier sheet is published, so there is nothing to compare with."))
    if is_abridged(sheet):
        sections = ", ".join(sheet.pdf_sections)
        click.echo(_("The PDF holds only these sections: {sections}.", sections=sections))
    compared = review.previous is not None
    _print_rows(_PRICE_COLUMNS, map(_price_cells, review.prices), compared)
    _print_rows(_VALUE_COLUMNS, map(_value_cells, review.values), compared)
    if compared:
        changed = [row for row in review.wording if row.status != "same"]
        click.echo(
            _("\nWording, [-removed-] and {{+added+}}:") if changed else _("\nWording: unchanged.")
        )
        for row in changed:
            click.echo(f"  {_wording(row)}")
    click.echo()
    for finding in proposal.findings:
        click.echo(str(with_hint(finding)), err=True)


def _print_rows(headers: Sequence[str], rows: Iterable[Sequence[str]], compared: bool) -> None:
    """Print a table, without the columns of the earlier sheet if there is none."""
    kept = [n for n, h in enumerate(headers) if compared or h not in (_BEFORE, _CHANGE)]
    if cells := [[printable(row[n]) for n in kept] for row in rows]:
        click.echo()
        print_table([headers[n] for n in kept], cells, right="Before,Net,Gross,Value,Change")


def _price_cells(row: PriceRow) -> list[str]:
    name = _in_one_cell(row.name, row.unit, row.when, _("provisional") if row.provisional else "")
    return [name, *_change_cells(row, row.net), row.gross.old, row.gross.new]


def _value_cells(row: ValueRow) -> list[str]:
    facts = _in_one_cell(row.used_by, row.unit, row.window or row.old_window)
    return [row.symbol, facts, *_change_cells(row, row.value)]


def _in_one_cell(*facts: str) -> str:
    """Join the facts, as separate columns would not fit into 80 characters."""
    return ", ".join(filter(None, facts))


def _change_cells(row: PriceRow | ValueRow, figures: Comparison) -> list[str]:
    old = f"{figures.old} {row.old_unit}" if row.old_unit != row.unit else figures.old
    status = "" if row.status == "same" else _(_STATUS[row.status])
    return [old, figures.new, figures.percent or status]


def _wording(row: WordingRow) -> str:
    marked = "".join(_MARKS[piece.kind].format(piece.text) for piece in row.pieces)
    return printable(f"{row.subject}: {marked}")
