"""`site-builder verify`."""

from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from site_builder.cli.hints import hint
from site_builder.cli.options import json_option
from site_builder.cli.output import print_json, print_table
from site_builder.model.problems import printable

_MAX_ROWS = 2000


@click.command("verify")
@click.argument("file", type=click.Path(path_type=Path))
@click.option(
    "--trust",
    type=click.Path(path_type=Path),
    multiple=True,
    metavar="CA.pem",
    help="A certificate to trust: the signer's, or an authority's. May be repeated.",
)
@json_option
def command(file: Path, trust: tuple[Path, ...], as_json: bool) -> None:
    """Check a sheet's signature, and recompute its prices.

    Needs no project and no network. Fails unless FILE is signed by someone you trust, is
    unchanged since, and its attached calculation adds up.
    """
    # Imported late, so that --help and a usage error need not wait for it.
    from site_builder.services.verify import verify

    result = verify(file, trust=trust)
    if as_json:
        print_json(result)
    else:
        _print(result)
    for problem in result["problems"]:
        click.echo(f"{file}: {printable(problem)}", err=True)
    if result["signature"]["intact"] and not result["signature"]["trusted"]:
        click.echo(hint("trust"), err=True)
    if not result["ok"]:
        raise SystemExit(1)


def _print(result: dict[str, Any]) -> None:
    for label, text in _summary(result["sheet"], result["signature"]):
        click.echo(f"{label + ':':<11}{printable(text[:400])}")
    if prices := result["prices"]:
        click.echo("\nRecomputed from the attachment:")
        headers = ("Price", "Variant", "From", "Unit", "Net", "VAT %", "Gross", "As stated")
        rows = ([_cell(cell) for cell in row.values()] for row in prices[:_MAX_ROWS])
        print_table(headers, rows, right="Net,VAT %,Gross")
        if len(prices) > _MAX_ROWS:
            click.echo(f"... and {len(prices) - _MAX_ROWS} more, which --json lists.")
    for note in result["notes"]:
        click.echo(note)
    verdict = "OK: signed, trusted, unchanged, and every price adds up."
    click.echo(f"\n{verdict if result['ok'] else 'FAILED: do not rely on this file.'}")


def _cell(cell: str | bool | None) -> str:
    return ("yes" if cell else "NO") if isinstance(cell, bool) else printable((cell or "")[:60])


def _summary(sheet: dict[str, Any] | None, report: dict[str, Any]) -> Iterator[tuple[str, str]]:
    if sheet:
        yield "Sheet", "{title} {tariff_name} of {date}, version {version}".format(**sheet)
        yield "Publisher", sheet["publisher"]
    if not report["signed"]:
        yield "Signer", "none"
        return
    if report["signer"]:
        mark = ", with a TEST certificate, which proves nothing" * report["test_certificate"]
        yield "Signer", report["signer"] + mark
        yield "Issuer", report["issuer"] or "unknown"
        yield "SHA-256", f"{report['fingerprint']} (of the certificate)"
        yield "Signed", f"{_time(report['signed_at'])}, by the signer's own clock"
        server = f"from a server that is {'' if report['timestamp_trusted'] else 'not '}trusted"
        stamp = report["timestamp"]
        yield "Timestamp", f"{_time(stamp)}, {server}" if stamp else "none"
    yield "Trust", "trusted" if report["trusted"] else "NOT trusted"
    yield "Integrity", "the signed bytes are intact" if report["intact"] else "ALTERED"
    changed = report["changed_after_signing"]
    yield "Changes", "CHANGED after signing" if changed else "none since signing"


def _time(iso: str | None) -> str:
    return f"{datetime.fromisoformat(iso):%Y-%m-%d %H:%M %Z}".strip() if iso else "no time stated"
