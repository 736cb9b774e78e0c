"""Turns a proposal into the files of a release."""

import posixpath
from dataclasses import dataclass
from datetime import datetime
from importlib.metadata import version as installed_version
from pathlib import PureWindowsPath
from unicodedata import normalize

from site_builder.releasing import manifest as stored
from site_builder.releasing.attachment import attachment_bytes
from site_builder.releasing.manifest import Manifest, Signature, TariffFacts, checksum
from site_builder.releasing.proposal import Proposal
from site_builder.releasing.signing import Signer, inspect_signature, sign
from site_builder.releasing.stored import to_json
from site_builder.releasing.storing import store
from site_builder.rendering.sheet_pdf import SheetPrinter
from site_builder.rendering.theme import Theme

_OWN_FOLDERS = ("content/tariffs/", "content/indices/", "content/pages/")


@dataclass(frozen=True)
class Printed:
    pdf: bytes
    signature: Signature | None = None

    def signed(self, signer: Signer, timestamp_url: str | None) -> "Printed":
        pdf = sign(self.pdf, signer, timestamp_url)
        found = inspect_signature(pdf)
        facts = (found.signer, found.issuer, found.fingerprint, found.test_certificate)
        return Printed(pdf, Signature(*facts, found.timestamp))


def print_sheet(proposal: Proposal) -> Printed:
    printer = SheetPrinter(Theme(proposal.project.folder), proposal.project.site)
    return Printed(printer.pdf(printer.source(proposal.sheet, attachment_bytes(proposal.sheet))))


def freeze(proposal: Proposal, printed: Printed, by: str) -> str:
    """Stores what was proposed, whatever has been saved since. Returns the folder's name."""
    sheet = proposal.sheet
    copies, withheld = _inputs(proposal)
    files = {
        stored.PDF: printed.pdf,
        stored.SHEET: to_json(sheet),
        stored.TARIFF: to_json(TariffFacts.of(proposal.tariff)),
        **copies,
    }
    manifest = Manifest(
        format=stored.FORMAT,
        tariff=proposal.tariff.id,
        stand=sheet.stand,
        version=sheet.version,
        released_at=datetime.now().astimezone().replace(microsecond=0),
        released_by=by,
        program=f"site-builder {installed_version('site-builder')}",
        signature=printed.signature,
        replaces=proposal.replaces.seal if proposal.replaces else None,
        files={name: checksum(data) for name, data in files.items()},
        correction=sheet.correction,
        withheld=withheld,
    )
    return store(proposal.project.folder, manifest, files)


def _inputs(proposal: Proposal) -> tuple[dict[str, bytes], tuple[str, ...]]:
    """Copies under the names that they have in the project, and the files left out."""
    project, tariff = proposal.project, proposal.tariff
    indices = [project.indices[name] for name in tariff.index_ids]
    withheld = tuple(index.location.file for index in indices if project.withholds_quotes(index.id))
    of_site = (file for file in project.sources if not file.startswith(_OWN_FOLDERS))
    copies = {}
    for file in sorted({*of_site, *tariff.files, *(index.location.file for index in indices)}):
        name = normalize("NFC", posixpath.normpath(file))
        # A logo may be named by a path that leaves the project and comes back.
        if file not in withheld and not (name.startswith("../") or PureWindowsPath(name).anchor):
            copies[f"{stored.INPUTS}/{name}"] = project.sources[file]
    return copies, withheld
