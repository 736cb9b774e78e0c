"""The `site-builder` command: thin commands, each imported only when it is asked for."""

import sys
from importlib import import_module
from typing import Any

import click

from site_builder.cli.hints import with_hint
from site_builder.cli.streams import keep_signs
from site_builder.cli.translating import translate_click, translated
from site_builder.language import _
from site_builder.model.problems import ContentError
from site_builder.model.reasons import reason_of

# Command name to the module of this package that defines it under the name `command`.
COMMANDS = {
    "open": "open",
    "init": "init",
    "build": "build",
    "serve": "serve",
    "prices": "prices",
    "explain": "explain",
    "cost": "cost",
    "check": "check",
    "index": "index",
    "release": "release",
    "withdraw": "withdraw",
    "verify": "verify",
    "export": "export",
    "test-certificate": "test_certificate",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"{__name__}.{COMMANDS[cmd_name]}").command
        return translated(command)

    def make_context(self, *arguments: Any, **settings: Any) -> click.Context:
        translate_click()
        return click.Group.make_context(translated(self), *arguments, **settings)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except ContentError as error:
            for problem in error.problems:
                click.echo(str(with_hint(problem)), err=True)
        except BrokenPipeError:
            raise
        except OSError as error:
            where = f"{error.filename}: " if error.filename else ""
            click.echo(
                _(
                    "{where}{error}. Check that the file is not open in another program, that you "
                    "may use it, and that the disk has room.",
                    where=where,
                    error=reason_of(error),
                ),
                err=True,
            )
        ctx.exit(1)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="site-builder")
@click.option("--project", metavar="DIR", hidden=True)
def cli(project: str | None) -> None:
    """Exact price sheets, as web pages and PDFs, for district-heating utilities.

    Commands run in the project folder, or take --project DIR.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        keep_signs(stream)
    # On Windows, click would expand * and %NAME% even in a quoted text such as a reason.
    cli(prog_name="site-builder", windows_expand_args=False)
