"""Options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from site_builder.model.notation import NotationError, read_date


class Typed(click.ParamType):  # type: ignore[type-arg]  # not generic in click 8.2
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
    outer = (context for context in (ctx.parent, ctx.find_root()) if context)
    return Path(value or next(filter(None, (each.params.get("project") for each in outer)), "."))


project_option = click.option(
    "--project",
    "folder",
    metavar="DIR",
    callback=_project_folder,
    help="The project folder, which holds content/.  [default: this folder]",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
