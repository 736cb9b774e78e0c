"""Prints JSON, tables and counts."""

import json
from collections.abc import Iterable, Sequence

import click

from site_builder.language import localized, translate

_DATE_COLUMNS = ("From", "Period", "Retrieved", "Since", "Valid from")


def agrees(question: str) -> bool:
    """Ask a question whose answer is no, unless the user says yes in English or German."""
    try:
        answer: str = click.prompt(question, "", show_default=False, err=True)
    except click.Abort:
        click.echo(err=True)
        return False
    return answer.strip().lower() in ("y", "yes", "j", "ja")


def print_json(data: object) -> None:
    click.echo(json.dumps(data, indent=2))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]], right: str = "") -> None:
    """Print a table. `right` names the columns of figures, separated by commas.

    The headers are translated here, so mark them with N_.
    """
    # Imported here, as only tables need it and it is slow to load.
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for header in headers:
        numeric = header in right.split(",")
        table.add_column(translate(header), justify="right" if numeric else "left", overflow="fold")
    dated_or_numeric = {*right.split(","), *_DATE_COLUMNS}
    for row in rows:
        # Text objects, so that brackets in a name are not read as markup.
        cells = zip(headers, row, strict=True)
        table.add_row(
            *(
                Text(localized(cell) if header in dated_or_numeric else cell)
                for header, cell in cells
            )
        )
    console = Console()
    if not console.is_terminal:
        console.width = 200
    console.print(table)
