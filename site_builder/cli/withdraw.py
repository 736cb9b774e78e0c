"""`site-builder withdraw`."""

from datetime import date
from pathlib import Path

import click

from site_builder.cli.options import DATE, project_option, usage_errors
from site_builder.cli.output import agrees
from site_builder.language import _
from site_builder.model.problems import NOWHERE, ContentError, printable


@click.command("withdraw")
@click.argument("tariff")
@click.argument("stand", metavar="DATE", type=DATE)
@click.option(
    "--reason", required=True, metavar="TEXT", help="Why. Customers read it, so write it in German."
)
@click.option("--by", metavar="NAME", help="Who withdraws.  [default: your login]")
@click.option("--yes", is_flag=True, help="Do not ask.")
@project_option
@usage_errors()
def command(tariff: str, stand: date, reason: str, by: str | None, yes: bool, folder: Path) -> None:
    """Take back a released sheet.

    Nothing is deleted. The sheet's addresses stay and give the reason, and its date can be
    released again.
    """
    # Imported late, so that --help and a usage error need not wait for it.
    from site_builder.services.withdraw import prepare_withdrawal, withdraw

    prepared = prepare_withdrawal(tariff, stand, reason=reason, by=by, project=folder)
    manifest = prepared.version.manifest
    title = _(
        "{tariff}: the sheet of {stand}, version {version}, released on {day}",
        tariff=prepared.tariff_name,
        stand=stand,
        version=manifest.version,
        day=manifest.released_at.date(),
    )
    click.secho(printable(title), bold=True)
    click.echo(_("Its page and the feed will give this reason: {reason}", reason=prepared.reason))
    for later in prepared.later_releases:
        click.echo(
            _(
                "The released sheet of {stand} stays as it is. Correct it if it builds on this "
                "one.",
                stand=later,
            )
        )
    if not yes and not agrees(_("Withdraw this sheet? That cannot be undone [y/N]")):
        cure = _("To withdraw it, answer y, or pass --yes.")
        raise ContentError.at(NOWHERE, _("Not withdrawn: nothing was stored."), cure)
    click.echo(_("Withdrawn: {folder}", folder=withdraw(prepared)))
    if prepared.entry:
        click.echo(
            _(
                "{where}: This entry counts as a draft. Remove it, or release it again.",
                where=prepared.entry,
            )
        )
    click.echo(_("Next: commit content/releases, run 'site-builder build', and upload the site."))
