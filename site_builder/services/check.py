"""Checks a project for known faults."""

from datetime import date
from pathlib import Path
from typing import Any

from site_builder.checks.finding import Fault, Finding
from site_builder.checks.registry import CONTENT_INVALID
from site_builder.checks.run import project_findings
from site_builder.loading.project import load_project
from site_builder.model.problems import ContentError
from site_builder.model.project import Project
from site_builder.releasing.findings import archive_findings


def check(*, project: str | Path = ".", today: date | None = None) -> dict[str, Any]:
    """Return the findings and their counts. Content that does not load gives findings too."""
    return report(findings_in(Path(project), today))


def findings_in(folder: Path, today: date | None) -> list[Finding]:
    try:
        content = load_project(folder)
    except ContentError as error:
        faults = map(Fault.of, error.problems)
        return [*map(CONTENT_INVALID.finding, faults), *archive_findings(folder, None)[1]]
    releases, from_archive = archive_findings(folder, content)
    return project_findings(content, today, releases, [*from_archive, *_of_letterhead(content)])


def _of_letterhead(project: Project) -> list[Finding]:
    """Find the faults that show only when the stationery is drawn."""
    if not project.site.letterhead:
        return []
    # Imported here, as no other check needs the templates or a PDF engine.
    from site_builder.rendering.sheet_pdf import SheetPrinter
    from site_builder.rendering.theme import Theme

    try:
        SheetPrinter(Theme(project.folder), project.site).frame()
    except ContentError as error:
        return [CONTENT_INVALID.finding(Fault.of(problem)) for problem in error.problems]
    return []


def report(findings: list[Finding]) -> dict[str, Any]:
    """Return the findings and their counts as plain data."""
    unwaived = [finding.severity for finding in findings if finding.waived is None]
    return {
        "errors": unwaived.count("error"),
        "warnings": unwaived.count("warning"),
        "waived": len(findings) - len(unwaived),
        "findings": [_json(finding) for finding in findings],
    }


def _json(finding: Finding) -> dict[str, str | int | None]:
    return {
        "name": finding.name,
        "severity": finding.severity,
        "file": finding.location.file or None,
        "line": finding.location.line or None,
        "message": finding.message,
        "cure": finding.cure,
        "legal_basis": finding.legal_basis or None,
        "tariff": finding.tariff,
        "sheet": finding.sheet.isoformat() if finding.sheet else None,
        "index": finding.index,
        "waived": finding.waived,
    }
