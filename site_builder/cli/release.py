"""`site-builder release`."""

import getpass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from site_builder.cli.options import DATE, project_option
from site_builder.cli.output import counted
from site_builder.cli.release_key import KeyChoice
from site_builder.model.problems import NOWHERE, ContentError, printable

if TYPE_CHECKING:
    from site_builder.releasing.manifest import Signature
    from site_builder.releasing.proposal import Proposal

_FILE = click.Path(path_type=Path)
_MAX_CHARACTERS = 1000


def _one_line(_ctx: click.Context, _param: click.Parameter, text: str | None) -> str | None:
    if text is None:
        return None
    line = " ".join(text.split())
    if not line or not line.isprintable() or len(line) > _MAX_CHARACTERS:
        raise click.BadParameter(
            f"It must not be empty. Give plain text of up to {_MAX_CHARACTERS} characters."
        )
    return line


@click.command("release")
@click.argument("tariff")
@click.argument("stand", metavar="DATE", type=DATE)
@click.option("--key", type=_FILE, metavar="FILE.p12", help="Sign with this key file.")
@click.option("--pkcs11-module", type=_FILE, metavar="PATH", help="Sign with a card or token.")
@click.option("--token", metavar="LABEL", help="The token's label.")
@click.option("--key-label", metavar="LABEL", help="Which key, if the token holds several.")
@click.option("--unsigned", is_flag=True, help="Release without a signature.")
@click.option("--timestamp-url", metavar="URL", help="An RFC 3161 server to confirm the time.")
@click.option(
    "--correct",
    "reason",
    metavar="REASON",
    callback=_one_line,
    help="Add a version to a released sheet. Customers read the reason, so write it in German.",
)
@click.option(
    "--by", metavar="NAME", callback=_one_line, help="Who releases.  [default: your login]"
)
@click.option("--yes", is_flag=True, help="Do not ask.")
@project_option
def command(
    tariff: str,
    stand: date,
    reason: str | None,
    by: str | None,
    yes: bool,
    folder: Path,
    **how: Any,
) -> None:
    """Review a sheet, sign it and freeze it.

    From then on, build publishes this very PDF and these figures. The passphrase or PIN is asked
    for, or taken from SITE_BUILDER_KEY_PASSWORD.
    """
    choice, by = KeyChoice(**how), by or _login()

    # Imported late, so that --help and a usage error need not wait for it.
    from site_builder.cli.release_review import print_review
    from site_builder.loading.project import load_project
    from site_builder.releasing.freezing import freeze, print_sheet
    from site_builder.releasing.proposal import propose

    proposal = propose(load_project(folder), tariff, stand, reason)
    print_review(proposal)
    if any(finding.severity == "error" for finding in proposal.findings):
        message = "The sheet has errors, so it was not released."
        raise ContentError.at(NOWHERE, message, "Mend them, and release again.")
    printed = print_sheet(proposal)
    if not yes:
        _ask(proposal, choice.unsigned)
    if not choice.unsigned:
        with choice.open() as signer:
            printed = printed.signed(signer, choice.timestamp_url)
    _report(proposal, printed.signature, folder / freeze(proposal, printed, by))


def _login() -> str:
    try:
        return printable(getpass.getuser())
    except (OSError, KeyError, ImportError):
        raise click.UsageError("Your login name is not known. Give --by NAME.") from None


def _ask(proposal: "Proposal", unsigned: bool) -> None:
    count = sum(finding.waived is None for finding in proposal.findings)
    question = f"Release this sheet{' without a signature' * unsigned}"
    question += f", despite {counted(count, 'warning')}" if count else ""
    try:
        answer = click.prompt(
            f"{question}? It cannot be changed afterwards [y/N]", "", show_default=False, err=True
        )
    except click.Abort:
        answer = ""
        click.echo(err=True)
    if answer.strip().lower() not in ("y", "yes", "j", "ja"):
        cure = "To release it, answer y, or pass --yes."
        raise ContentError.at(NOWHERE, "Not released: nothing was stored.", cure)


def _report(proposal: "Proposal", signature: "Signature | None", stored: Path) -> None:
    signed = f"signed by {signature.signer}" if signature else "unsigned"
    click.echo(f"Released version {proposal.sheet.version}, {signed}: {stored / 'sheet.pdf'}")
    if signature and signature.test_certificate:
        click.echo("This is a TEST certificate: the signature proves nothing to customers.")
    if proposal.entry.draft:
        click.echo(
            f"{proposal.entry.location}: The release outranks 'draft: true', which you can remove."
        )
    click.echo("Next: commit content/releases, run 'site-builder build', and upload the site.")
