"""`site-builder release`."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from site_builder.cli.options import DATE, pdf_engine_option, project_option, usage_errors
from site_builder.cli.output import agrees
from site_builder.cli.passphrase import passphrase
from site_builder.language import _, ngettext
from site_builder.model.problems import NOWHERE, ContentError
from site_builder.services.signing_key import KeyChoice

if TYPE_CHECKING:
    from site_builder.releasing.proposal import Proposal
    from site_builder.services.release import StoredRelease

_FILE = click.Path(path_type=Path)


@click.command("release")
@click.argument("tariff")
@click.argument("stand", metavar="DATE", type=DATE)
@click.option("--key", type=_FILE, metavar="FILE.p12", help="Sign with this key file.")
@click.option("--pkcs11-module", type=_FILE, metavar="PATH", help="Sign with a card or token.")
@click.option("--token", metavar="LABEL", help="The token's label.")
@click.option("--key-label", metavar="LABEL", help="Which key, if the token holds several.")
@click.option("--unsigned", is_flag=True, help="Release without a signature.")
@click.option("--timestamp-url", metavar="URL", help="An RFC 3161 server to confirm the time.")
@click.option("--long-term", is_flag=True, help="Embed revocation data (PAdES B-LT).")
@click.option(
    "--correct",
    "reason",
    metavar="REASON",
    help="Add a version to a released sheet. Customers read the reason, so write it in German.",
)
@click.option("--by", metavar="NAME", help="Who releases.  [default: your login]")
@click.option("--yes", is_flag=True, help="Do not ask.")
@pdf_engine_option
@project_option
@usage_errors()
def command(
    tariff: str,
    stand: date,
    reason: str | None,
    by: str | None,
    yes: bool,
    pdf_engine: str | None,
    folder: Path,
    **signing: Any,
) -> None:
    """Review a sheet, sign it and freeze it.

    From then on, build publishes this very PDF and these figures. The passphrase or PIN is asked
    for, or taken from SITE_BUILDER_KEY_PASSWORD. A timestamp server's login is taken from
    SITE_BUILDER_TIMESTAMP_USER and SITE_BUILDER_TIMESTAMP_PASSWORD.
    """
    key = KeyChoice(**signing)

    # Imported late, so that --help and a usage error need not wait for it.
    from site_builder.cli.release_review import print_review
    from site_builder.services.release import prepare_release, release

    prepared = prepare_release(
        tariff, stand, reason=reason, by=by, pdf_engine=pdf_engine, project=folder
    )
    print_review(prepared.proposal)
    for note in prepared.engine_choice.notes:
        click.echo(note)
    # This renders the PDF. If that fails, it should do so before the user is asked anything.
    for problem in (*prepared.engine_choice.warnings, *prepared.pdf_warnings()):
        click.echo(problem, err=True)
    for misprint in prepared.misprints():
        warning = _("Warning: {fault} The PDF will fail 'site-builder verify'.", fault=misprint)
        click.echo(warning, err=True)
    if not yes:
        _confirm(prepared.proposal, key.unsigned)
    _print_result(prepared.proposal, release(prepared, key, _secret(key)))


def _secret(key: KeyChoice) -> str:
    if key.unsigned:
        return ""
    key.require_key_file()
    if key.key:
        return passphrase(
            _("Enter the passphrase of the key"),
            _("The passphrase of the key is needed. Nothing was stored."),
        )
    return passphrase(
        _("Enter the PIN of the token"), _("The PIN of the token is needed. Nothing was stored.")
    )


def _question(warnings: int, unsigned: bool) -> str:
    if warnings and unsigned:
        return ngettext(
            "Release this sheet without a signature, despite {count} warning?",
            "Release this sheet without a signature, despite {count} warnings?",
            warnings,
        )
    if warnings:
        return ngettext(
            "Release this sheet, despite {count} warning?",
            "Release this sheet, despite {count} warnings?",
            warnings,
        )
    return _("Release this sheet without a signature?") if unsigned else _("Release this sheet?")


def _confirm(proposal: "Proposal", unsigned: bool) -> None:
    count = sum(finding.waived is None for finding in proposal.findings)
    question = _question(count, unsigned) + " " + _("It cannot be changed afterwards [y/N]")
    if not agrees(question):
        cure = _("To release it, answer y, or pass --yes.")
        raise ContentError.at(NOWHERE, _("Not released: nothing was stored."), cure)


def _print_result(proposal: "Proposal", stored: "StoredRelease") -> None:
    signature = stored.signature
    click.echo(
        _(
            "Released version {version}, signed by {signer}: {pdf}",
            version=stored.version,
            signer=signature.signer,
            pdf=stored.pdf,
        )
        if signature
        else _(
            "Released version {version}, unsigned: {pdf}", version=stored.version, pdf=stored.pdf
        )
    )
    if stored.long_term:
        click.echo(_("Certificates and revocation data are embedded (PAdES B-LT)."))
    if signature and signature.test_certificate:
        click.echo(_("This is a TEST certificate: the signature proves nothing to customers."))
    if proposal.entry.draft:
        click.echo(
            _(
                "{location}: The release outranks 'draft: true', which you can remove.",
                location=proposal.entry.location,
            )
        )
    click.echo(_("Next: commit content/releases, run 'site-builder build', and upload the site."))
