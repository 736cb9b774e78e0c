"""Releases a sheet in two steps: prepare it for review, then sign and store it."""

import getpass
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path

from site_builder.language import _
from site_builder.loading.project import load_project
from site_builder.model.invisible import without_stray_marks
from site_builder.model.problems import NOWHERE, ContentError, Problem, printable
from site_builder.model.project import Project
from site_builder.releasing.freezing import freeze, render_pdf, sign_pdf
from site_builder.releasing.manifest import PDF, Signature
from site_builder.releasing.printed.comparison import compare_printed_prices
from site_builder.releasing.proposal import Proposal, propose
from site_builder.rendering.character_warnings import character_warnings
from site_builder.rendering.pdf.engines import EngineChoice, choose_engine
from site_builder.rendering.pdf.log import PdfWarnings, collect_warnings
from site_builder.services.errors import bad_request
from site_builder.services.signing_key import KeyChoice

_MAX_CHARACTERS = 1000


@dataclass(frozen=True)
class PreparedRelease:
    """A sheet with its review and findings. Later edits to the project do not change it."""

    proposal: Proposal
    by: str
    engine_choice: EngineChoice

    def unsigned_pdf(self) -> bytes:
        """Return the PDF that will be released. Raises ContentError if the sheet has errors."""
        if any(finding.severity == "error" for finding in self.proposal.findings):
            message = _("The sheet has errors, so it was not released.")
            raise ContentError.at(NOWHERE, message, _("Mend them, and release again."))
        return self._rendered[0]

    def misprints(self) -> list[str]:
        """Return what `verify` would hold against the printed prices, as from a faulty template."""
        return compare_printed_prices(self.unsigned_pdf(), self.proposal.sheet.figures).problems

    def pdf_warnings(self) -> list[Problem]:
        """Return what the PDF does not show as it was typed, such as a sign that its font lacks."""
        self.unsigned_pdf()
        project, tariff, logged = self.proposal.project, self.proposal.tariff, self._rendered[1]
        indices = (project.indices[name].location.file for name in tariff.index_ids)
        files = (project.site.location.file, *tariff.files, *indices)
        found = character_warnings({file: project.sources[file] for file in files}, logged.missing)
        return [*found, *(Problem(NOWHERE, message) for message in logged.messages)]

    @cached_property
    def _rendered(self) -> tuple[bytes, PdfWarnings]:
        with collect_warnings() as logged:
            return render_pdf(self.proposal, self.engine_choice.engine), logged


@dataclass(frozen=True)
class StoredRelease:
    version: int
    pdf: Path
    signature: Signature | None
    long_term: bool = False


def prepare_release(
    tariff: str,
    stand: date,
    *,
    reason: str | None = None,
    by: str | None = None,
    pdf_engine: str | None = None,
    project: str | Path | Project = ".",
) -> PreparedRelease:
    """Compose and review a sheet, and write nothing.

    A `reason` makes it a correction of the released sheet. `by` defaults to the user's login.
    """
    if reason is not None:
        reason = one_line(
            reason, _("The reason must not be empty or hold control characters."), "reason"
        )
    releaser = clerk_name(by)
    loaded = project if isinstance(project, Project) else load_project(Path(project))
    choice = choose_engine(loaded.folder, loaded.site, pdf_engine)
    return PreparedRelease(propose(loaded, tariff, stand, reason), releaser, choice)


def release(prepared: PreparedRelease, key: KeyChoice, passphrase: str = "") -> StoredRelease:
    """Sign the prepared sheet and add it to the archive. `passphrase` is a token's PIN, too."""
    proposal, pdf, signature = prepared.proposal, prepared.unsigned_pdf(), None
    if not key.unsigned:
        with key.open(passphrase) as signer:
            pdf, signature = sign_pdf(pdf, signer, key.timestamp_url, key.long_term)
    folder = proposal.project.folder / freeze(proposal, pdf, signature, prepared.by)
    return StoredRelease(proposal.sheet.version, folder / PDF, signature, key.long_term)


def one_line(text: str, refusal: str, needs: str) -> str:
    """Return the text on one line. Refuse it if it is empty, too long or not printable."""
    line = " ".join(without_stray_marks(text).split())
    # A joiner that is left is part of an emoji.
    if not line or not line.replace("\u200d", "").isprintable() or len(line) > _MAX_CHARACTERS:
        raise bad_request(
            refusal,
            _(
                "Use plain text of up to {max_characters} characters.",
                max_characters=_MAX_CHARACTERS,
            ),
            needs,
        )
    return line


def clerk_name(by: str | None) -> str:
    """Return the name to archive: the one given, or else the user's login."""
    if by is not None:
        return one_line(by, _("The name must not be empty or hold control characters."), "releaser")
    try:
        return printable(getpass.getuser())
    except (OSError, KeyError, ImportError):
        cure = _("Say who releases the sheet.")
        raise bad_request(_("Your login name is not known."), cure, "releaser") from None
