"""Renders and signs the PDF of a proposal, and stores it with its inputs as a release."""

import posixpath
from datetime import datetime
from importlib.metadata import version as installed_version
from pathlib import PureWindowsPath
from unicodedata import normalize

from site_builder.loading.renames import former_addresses
from site_builder.model.project import Project
from site_builder.releasing import manifest as stored
from site_builder.releasing.attachment import attachment_bytes
from site_builder.releasing.manifest import Manifest, Signature, TariffFacts, checksum
from site_builder.releasing.proposal import Proposal
from site_builder.releasing.signing import Signer, inspect_signature, sign
from site_builder.releasing.stored import to_json
from site_builder.releasing.storing import store
from site_builder.rendering.sheet_pdf import SheetPrinter
from site_builder.rendering.theme import Theme

# Every source file outside these folders belongs to the whole site.
_ITEM_FOLDERS = ("content/tariffs/", "content/indices/", "content/pages/")


def sign_pdf(
    pdf: bytes, signer: Signer, timestamp_url: str | None, long_term: bool = False
) -> tuple[bytes, Signature]:
    """Return the signed PDF, and what the manifest records about its signature."""
    signed = sign(pdf, signer, timestamp_url, long_term=long_term)
    report = inspect_signature(signed)
    return signed, Signature(
        report.signer, report.issuer, report.fingerprint, report.test_certificate, report.timestamp
    )


def render_pdf(proposal: Proposal, engine: str) -> bytes:
    printer = SheetPrinter(Theme(proposal.project.folder), proposal.project.site, engine)
    return printer.pdf(printer.source(proposal.sheet, attachment_bytes(proposal.sheet)))


def freeze(proposal: Proposal, pdf: bytes, signature: Signature | None, by: str) -> str:
    """Store the proposal as it was reviewed, ignoring later edits. Return the folder's name."""
    sheet, replaces = proposal.sheet, proposal.replaces
    copies, withheld = _input_copies(proposal)
    files = {
        stored.PDF: pdf,
        stored.SHEET: to_json(sheet),
        stored.TARIFF: to_json(TariffFacts.of(proposal.tariff)),
        **copies,
    }
    manifest = Manifest(
        format=stored.FORMAT,
        # All versions of a sheet lie in one folder, even if the tariff is renamed between them.
        tariff=replaces.manifest.tariff if replaces else proposal.tariff.id,
        stand=sheet.stand,
        version=sheet.version,
        released_at=datetime.now().astimezone().replace(microsecond=0),
        released_by=by,
        program=f"site-builder {installed_version('site-builder')}",
        signature=signature,
        replaces=replaces.checksum if replaces else None,
        files={name: checksum(data) for name, data in files.items()},
        correction=sheet.correction,
        withheld=withheld,
        after_withdrawal=replaces.withdrawal_checksum if replaces else None,
        formerly=tuple(former_addresses(proposal.project, proposal.tariff.id)),
    )
    return store(proposal.project.folder, manifest, files)


def site_files(project: Project) -> list[str]:
    return sorted(file for file in project.sources if not file.startswith(_ITEM_FOLDERS))


def _input_copies(proposal: Proposal) -> tuple[dict[str, bytes], tuple[str, ...]]:
    """Return copies of the sheet's source files, and the names of those withheld as licensed."""
    project, tariff = proposal.project, proposal.tariff
    indices = [project.indices[name] for name in tariff.index_ids]
    withheld = tuple(index.location.file for index in indices if project.withholds_quotes(index.id))
    copies = {}
    for file in sorted(
        {*site_files(project), *tariff.files, *(index.location.file for index in indices)}
    ):
        name = normalize("NFC", posixpath.normpath(file))
        # A logo's path may leave the project and come back. Its copy would land outside inputs/.
        if file not in withheld and not (name.startswith("../") or PureWindowsPath(name).anchor):
            copies[f"{stored.INPUTS}/{name}"] = project.sources[file]
    return copies, withheld
