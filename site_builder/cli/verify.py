"""`site-builder verify`."""

from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from site_builder.cli.hints import hint
from site_builder.cli.options import json_option
from site_builder.cli.output import print_json, print_table
from site_builder.language import N_, _
from site_builder.model.problems import printable

_MAX_ROWS = 2000
_COLUMNS = {
    "id": N_("Price"),
    "variant": N_("Variant"),
    "from": N_("From"),
    "unit": N_("Unit"),
    "net": N_("Net"),
    "vat_percent": N_("VAT %"),
    "gross": N_("Gross"),
    "agrees": N_("As stated"),
}
_REVOCATION = {
    "good": N_("not revoked at the time of the timestamp, by the embedded data"),
    "revoked": N_("REVOKED"),
    "not checked": N_("not checked"),
}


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
    """Check a sheet's signature, calculation and printed prices.

    Needs no project and no network. Fails unless FILE is signed by someone you trust, is
    unchanged since, its attached calculation adds up, and its pages print the same prices.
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
    report = result["signature"]
    if report["intact"] and not report["trusted"] and report["revocation"] != "revoked":
        click.echo(hint("trust"), err=True)
    if not result["ok"]:
        raise SystemExit(1)


def _print(result: dict[str, Any]) -> None:
    prices = result["prices"]
    lines = list(_summary(result["sheet"], result["signature"]))
    lines += [(_("Pages"), _pages(prices))] if prices else []
    width = max(len(label) for label, _text in lines) + 2
    for label, text in lines:
        click.echo(f"{label + ':':<{width}}{printable(text[:400])}")
    if prices:
        click.echo("\n" + _("Recomputed from the attachment:"))
        rows = ([_cell(row[key]) for key in _COLUMNS] for row in prices[:_MAX_ROWS])
        print_table(list(_COLUMNS.values()), rows, right="Net,VAT %,Gross")
        if len(prices) > _MAX_ROWS:
            click.echo(
                _("... and {count} more, which --json lists.", count=len(prices) - _MAX_ROWS)
            )
    if notes := [*result["notes"], *result["not_checked"]]:
        click.echo("\n" + "\n".join(notes))
    verdict = _("OK: signed, trusted, unchanged, and every price adds up.")
    if any(row["printed"] is None for row in prices):
        verdict += " " + _("But not every price could be compared with the pages.")
    click.echo("\n" + (verdict if result["ok"] else _("FAILED: do not rely on this file.")))


def _pages(prices: list[dict[str, Any]]) -> str:
    printed = {(row["id"], row["variant"], row["from"]): row["printed"] for row in prices}
    results = list(printed.values())
    if False in results:
        return _("the printed prices DIFFER from the attachment")
    if True not in results:
        return _("not compared")
    found = results.count(True)
    return _(
        "{found} of {all} prices found, and printed as attached", found=found, all=len(results)
    )


def _cell(cell: str | bool | None) -> str:
    if isinstance(cell, bool):
        return _("yes") if cell else _("NO")
    return printable((cell or "")[:60])


def _summary(sheet: dict[str, Any] | None, report: dict[str, Any]) -> Iterator[tuple[str, str]]:
    if sheet:
        yield _("Sheet"), _("{title} {tariff_name} of {date}, version {version}", **sheet)
        yield _("Publisher"), sheet["publisher"]
    if not report["signed"]:
        yield _("Signer"), _("not signed")
        return
    if signer := report["signer"]:
        if report["test_certificate"]:
            signer = _("{signer}, with a TEST certificate, which proves nothing", signer=signer)
        yield _("Signer"), signer
        yield _("Issuer"), report["issuer"] or _("unknown")
        yield "SHA-256", _("{fingerprint} (of the certificate)", fingerprint=report["fingerprint"])
        yield _("Signed"), _("{time}, by the signer's own clock", time=_time(report["signed_at"]))
        yield _("Timestamp"), _timestamp(report)
    yield _("Trust"), _("trusted") if report["trusted"] else _("NOT trusted")
    yield _("Revocation"), _(_REVOCATION[report["revocation"]])
    yield _("Integrity"), _("the signed bytes are intact") if report["intact"] else _("ALTERED")
    changed = report["changed_after_signing"]
    yield _("Changes"), _("CHANGED after signing") if changed else _("none since signing")


def _timestamp(report: dict[str, Any]) -> str:
    if not report["timestamp"]:
        return _("none")
    if report["timestamp_trusted"]:
        return _("{time}, from a server that is trusted", time=_time(report["timestamp"]))
    return _("{time}, from a server that is not trusted", time=_time(report["timestamp"]))


def _time(iso: str | None) -> str:
    return (
        f"{datetime.fromisoformat(iso):%Y-%m-%d %H:%M %Z}".strip() if iso else _("no time stated")
    )
