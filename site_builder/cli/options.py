"""Options and output that several commands share."""

import json
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import click

from site_builder.model.notation import NotationError, read_date


class Typed(click.ParamType):  # type: ignore[type-arg]
    """A value that is read as it would be in a content file."""

    def __init__(self, name: str, read: Callable[[str], Any]) -> None:
        self.name, self._read = name, read

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self._read(value) if isinstance(value, str) else value
        except NotationError as error:
            self.fail(str(error), param, ctx)


DATE = Typed("date", read_date)


def _project_folder(ctx: click.Context, _param: click.Parameter, value: str | None) -> Path:
    """The option may also stand before the command's name."""
    return Path(value or ctx.find_root().params.get("project") or ".")


project_option = click.option(
    "--project",
    "folder",
    metavar="DIR",
    callback=_project_folder,
    help="The project folder, which holds content/.  [default: this folder]",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


def print_json(data: object) -> None:
    click.echo(json.dumps(data, indent=2))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]], right: str = "") -> None:
    """`right` names the right-aligned columns, separated by commas."""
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
