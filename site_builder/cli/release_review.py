"""The review of a sheet in the terminal."""

from collections.abc import Iterable, Sequence

import click

from site_builder.cli.output import print_table
from site_builder.model.problems import printable
from site_builder.releasing.proposal import Proposal
from site_builder.sheets.review_figures import Comparison, PriceRow, ValueRow
from site_builder.sheets.review_wording import WordingRow

_MARKS = {"same": "{}", "removed": "[-{}-]", "inserted": "{{+{}+}}"}


def print_review(proposal: Proposal) -> None:
    sheet, review = proposal.sheet, proposal.review
    title = f"{sheet.title} {sheet.tariff_name} of {sheet.stand}, version {sheet.version}"
    click.secho(printable(title), bold=True)
    if proposal.replaces:
        click.echo(f"Compared with version {sheet.version - 1}.")
        click.echo(printable(f"The sheet will say: {sheet.correction}"))
    elif review.previous:
        click.echo(f"Compared with the sheet of {review.previous}.")
    else:
        click.echo("No earlier sheet is published, so there is nothing to compare with.")
    compared = review.previous is not None
    _table(
        ("Price", "Before", "Net", "Change", "Before", "Gross"),
        (_price(row) for row in review.prices),
        compared,
    )
    _table(
        ("Symbol", "For", "Before", "Value", "Change"),
        (_value(row) for row in review.values),
        compared,
    )
    if compared:
        changed = [row for row in review.wording if row.status != "same"]
        click.echo("\nWording, [-removed-] and {+added+}:" if changed else "\nWording: unchanged.")
        for row in changed:
            click.echo(f"  {_wording(row)}")
    click.echo()
    for finding in proposal.findings:
        click.echo(str(finding), err=True)


def _table(headers: Sequence[str], rows: Iterable[Sequence[str]], compared: bool) -> None:
    kept = [n for n, h in enumerate(headers) if compared or h not in ("Before", "Change")]
    if cells := [[printable(row[n]) for n in kept] for row in rows]:
        click.echo()
        print_table([headers[n] for n in kept], cells, right="Before,Net,Gross,Value,Change")


def _price(row: PriceRow) -> list[str]:
    name = _joined(row.name, row.unit, row.when)
    return [name, *_change(row, row.net), row.gross.old, row.gross.new]


def _value(row: ValueRow) -> list[str]:
    facts = _joined(row.used_by, row.unit, row.window or row.old_window)
    return [row.symbol, facts, *_change(row, row.value)]


def _joined(*facts: str) -> str:
    """In one column, as more would not fit a terminal of 80."""
    return ", ".join(filter(None, facts))


def _change(row: PriceRow | ValueRow, figures: Comparison) -> list[str]:
    old = f"{figures.old} {row.old_unit}" if row.old_unit != row.unit else figures.old
    return [old, figures.new, figures.percent or row.status.replace("same", "")]


def _wording(row: WordingRow) -> str:
    marked = "".join(_MARKS[piece.kind].format(piece.text) for piece in row.pieces)
    return printable(f"{row.subject}: {marked}")
