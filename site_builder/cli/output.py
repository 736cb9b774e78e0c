"""Prints JSON, tables and counts."""

import json
from collections.abc import Iterable, Sequence

import click


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def print_json(data: object) -> None:
    click.echo(json.dumps(data, indent=2))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]], right: str = "") -> None:
    """Print a table. `right` names the right-aligned columns, separated by commas."""
    # Imported here, as only tables need it and it is slow to load.
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for header in headers:
        numeric = header in right.split(",")
        table.add_column(header, justify="right" if numeric else "left", overflow="fold")
    for row in rows:
        # Text objects, so that brackets in a name are not read as markup.
        table.add_row(*map(Text, row))
    console = Console()
    if not console.is_terminal:
        console.width = 200
    console.print(table)
