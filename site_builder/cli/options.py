"""Options that several commands share, and the report of wrong arguments."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from site_builder.cli.hints import with_hint
from site_builder.model.notation import NotationError, read_date
from site_builder.model.site import PDF_ENGINES
from site_builder.services.errors import RequestError


class Typed(click.ParamType):  # type: ignore[type-arg]  # not generic in click 8.2
    """An argument that may be written in the same ways as in a content file."""

    def __init__(self, name: str, read: Callable[[str], Any]) -> None:
        self.name, self._read = name, read

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self._read(value) if isinstance(value, str) else value
        except NotationError as error:
            self.fail(str(error), param, ctx)


DATE = Typed("date", read_date)


def _project_folder(ctx: click.Context, _param: click.Parameter, value: str | None) -> Path:
    """Return the folder given with --project, which may also stand before the command's name."""
    earlier = (outer.params.get("project") for outer in (ctx.parent, ctx.find_root()) if outer)
    return Path(value or next(filter(None, earlier), "."))


project_option = click.option(
    "--project",
    "folder",
    metavar="DIR",
    callback=_project_folder,
    help="The project folder, which holds content/.  [default: this folder]",
)
pdf_engine_option = click.option(
    "--pdf-engine",
    type=click.Choice(PDF_ENGINES, case_sensitive=False),
    help="What sets the PDFs.  [default: pdf_engine in site.yaml, else auto]",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


@contextmanager
def usage_errors() -> Iterator[None]:
    """Report arguments that a service refuses as click does: with the usage and exit status 2."""
    try:
        yield
    except RequestError as error:
        raise click.UsageError(str(with_hint(error.problems[0]))) from None
