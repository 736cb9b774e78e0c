"""`site-builder index`: the commands that keep index files up to date."""

import click

from site_builder.cli import index_fetch, index_import, index_show, index_status


@click.group()
@click.option("--project", metavar="DIR", hidden=True)
def command(project: str | None) -> None:
    """Import, fetch and show index values, and see which are still needed."""


command.add_command(index_import.command, "import")
command.add_command(index_fetch.command, "fetch")
command.add_command(index_show.command, "show")
command.add_command(index_status.command, "status")
