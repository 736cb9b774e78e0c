"""Lists a tariff's sheets, and edits their entries in memory: drafts, own keys and waivers."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Literal

from site_builder.checks.finding import Finding
from site_builder.checks.run import sheet_findings
from site_builder.checks.waiving import WAIVABLE, waived_and_merged, waivers_of
from site_builder.editing.content import KeyPath
from site_builder.editing.editor import YamlEditor
from site_builder.editing.yaml_text import Inline, Value
from site_builder.language import _
from site_builder.loading.releases import read_record_name, version_folders, withdrawal_name
from site_builder.model.amounts import Amount
from site_builder.model.problems import ContentError, Problem
from site_builder.model.project import Project
from site_builder.model.tariff import SheetEntry, Tariff, price_label
from site_builder.releasing.findings import input_findings
from site_builder.releasing.proposal import propose
from site_builder.releasing.tariffs import archive_names, tariff_pricer, tariff_releases
from site_builder.releasing.version import Version
from site_builder.services.errors import bad_request
from site_builder.services.release import one_line
from site_builder.sheets.review import Review, review

# An "unreleased" sheet is on the site, and is computed anew at each build.
Status = Literal["draft", "unreleased", "released", "withdrawn"]
Expected = Mapping[tuple[str, str], Amount]  # by the price's label, and "net" or "gross"

_SHEET_KEYS = ("draft", "until", "vat", "title", "note", "sections", "expect", "waive")


@dataclass(frozen=True)
class ListedSheet:
    stand: date
    status: Status
    version: int = 0  # the latest in the archive


def listed_sheets(project: Project, tariff_id: str) -> list[ListedSheet]:
    """Return the sheets, newest first. For speed, only the archive's folder names are read."""
    tariff, sheets = project.tariffs.get(tariff_id), {}
    for stand, entry in tariff.sheets.items() if tariff else ():
        is_draft = entry.draft or project.site.released_only
        sheets[stand] = ListedSheet(stand, "draft" if is_draft else "unreleased")
    for name in archive_names(project, tariff_id):
        folders = version_folders(project.folder, name)
        for stand, number in sorted(filter(None, map(read_record_name, folders))):
            withdrawn = withdrawal_name(stand, number) in folders
            sheets[stand] = ListedSheet(stand, "withdrawn" if withdrawn else "released", number)
    return [sheets[stand] for stand in sorted(sheets, reverse=True)]


@dataclass(frozen=True)
class SheetReport:
    """What the clerk reads about one sheet. `review` is None if it cannot be computed."""

    review: Review | None
    findings: list[Finding]
    problems: tuple[Problem, ...] = ()  # those that are not among the findings
    release: Version | None = None  # the latest, even if it is withdrawn


def sheet_report(project: Project, tariff_id: str, stand: date) -> SheetReport:
    """Review a sheet against the one before. A released one is shown as it was frozen."""
    releases, tariff = tariff_releases(project, tariff_id), project.tariffs.get(tariff_id)
    latest = releases[stand][-1] if stand in releases else None
    if latest and not (latest.withdrawal and tariff and stand in tariff.sheets):
        changed: list[Finding] = []
        if tariff and not latest.withdrawal:
            changed = input_findings(tariff_pricer(project, tariff, releases), latest.figures())
        return SheetReport(
            review(latest.sheet(), None), waived_and_merged(project, changed), (), latest
        )
    assert tariff
    try:
        proposal = propose(project, tariff_id, stand, None)
    except ContentError as error:
        known = tariff_pricer(project, tariff, releases).releases
        findings = sheet_findings(project, tariff, tariff.sheets[stand], known)
        explained = any(finding.severity == "error" for finding in findings)
        return SheetReport(None, findings, () if explained else error.problems, latest)
    return SheetReport(proposal.review, proposal.findings, (), latest)


def with_draft(data: bytes, tariff: Tariff, stand: date) -> bytes:
    """Return the tariff's file with a draft for the day, unless it has a sheet for it."""
    editor = YamlEditor(data, tariff.files[0])
    if editor.get(["sheets", str(stand)]) is None:
        editor.set(["sheets", str(stand)], Inline(draft=True))
    return editor.to_bytes()


def without_draft(project: Project, tariff: Tariff, stand: date) -> bytes:
    statuses = {sheet.stand: sheet.status for sheet in listed_sheets(project, tariff.id)}
    if statuses.get(stand) not in ("draft", "withdrawn"):
        raise bad_request(_("Only a draft can be discarded, and this sheet is published."))
    editor = _editor(project, tariff.files[0])
    editor.remove(["sheets", str(stand)] if len(tariff.sheets) > 1 else ["sheets"])
    return editor.to_bytes()


def price_names(tariff: Tariff) -> dict[str, str]:
    """Map the labels that `expect` takes to the names of their prices."""
    return {
        price_label(terms.price, terms.variant): ", ".join(
            filter(None, (terms.name, terms.variant_name))
        )
        for terms in tariff.all_terms()
    }


def expected_prices(entry: SheetEntry) -> Expected:
    return {(price_label(one.price, one.variant), one.figure): one.amount for one in entry.expect}


def with_sheet_keys(
    project: Project, tariff: Tariff, stand: date, keys: Mapping[str, Value], expected: Expected
) -> bytes:
    """Return the tariff's file with these keys on the sheet. What is as before is not touched."""
    editor, entry = _editor(project, tariff.files[0]), tariff.sheets[stand]
    path = ("sheets", str(stand))
    for key, value in keys.items():
        old = getattr(entry, key)
        old = old.strip() if isinstance(old, str) else list(old) if isinstance(old, tuple) else old
        if (value or None) != (old or None):
            _set(editor, (*path, key), value or None, keep=len(path))
    before = expected_prices(entry)
    for key_pair in {**expected, **before}:
        if expected.get(key_pair) != before.get(key_pair):
            _set(editor, (*path, "expect", *key_pair), expected.get(key_pair), keep=len(path))
    return editor.to_bytes()


def can_be_waived(finding: Finding) -> bool:
    return finding.name in WAIVABLE and bool(finding.tariff or finding.index)


def with_waiver(project: Project, finding: Finding, reason: str) -> tuple[str, bytes]:
    """Waive the finding for its sheet, else its tariff or index. Return the file and its data."""
    if not can_be_waived(finding):
        raise bad_request(_("{name} cannot be waived.", name=finding.name))
    refusal = _("The reason must not be empty or hold control characters.")
    file, path = _waiver_places(project, finding)[0]
    editor = _editor(project, file)
    editor.set((*path, "waive", finding.name), one_line(reason, refusal, "reason"))
    return file, editor.to_bytes()


def without_waiver(project: Project, finding: Finding) -> tuple[str, bytes]:
    """Remove the waiver that covers the finding, which may stand in a tariff that is extended."""
    file = waivers_of(project, finding)[0].location.file
    editor = _editor(project, file)
    paths = [path for name, path in _waiver_places(project, finding) if name == file]
    path = next((path for path in paths if editor.get((*path, "waive", finding.name))), ())
    _set(editor, (*path, "waive", finding.name), None, keep=len(path))
    return file, editor.to_bytes()


def _waiver_places(project: Project, finding: Finding) -> list[tuple[str, KeyPath]]:
    """Return where a waiver of the finding may stand, the narrowest place first."""
    places: list[tuple[str, KeyPath]] = []
    if tariff := project.tariffs.get(finding.tariff or ""):
        if finding.sheet in tariff.sheets:
            places.append((tariff.files[0], ("sheets", str(finding.sheet))))
        places.append((tariff.files[0], ()))
    if finding.index:
        places.append((project.indices[finding.index].location.file, ()))
    return places


def _editor(project: Project, file: str) -> YamlEditor:
    return YamlEditor(project.sources[file], file, _SHEET_KEYS)


def _set(editor: YamlEditor, path: KeyPath, value: Value, keep: int) -> None:
    """Set a value. None removes it, with the maps below the first `keep` keys that it empties."""
    if value is not None:
        editor.set(path, value)
        return
    while len(path) > keep + 1 and list(editor.get(path[:-1]) or ()) == [path[-1]]:
        path = path[:-1]
    editor.remove(path)
