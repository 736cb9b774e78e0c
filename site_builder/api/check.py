"""The findings of a project."""

from datetime import date
from pathlib import Path
from typing import Any

from site_builder.checks.finding import Fault, Finding
from site_builder.checks.registry import CONTENT_INVALID
from site_builder.checks.run import project_findings
from site_builder.loading.project import load_project
from site_builder.model.problems import ContentError


def check(*, project: str | Path = ".", today: date | None = None) -> dict[str, Any]:
    """Counts and findings. Content that does not load is reported as errors, not raised."""
    return report(findings_in(Path(project), today))


def findings_in(folder: Path, today: date | None) -> list[Finding]:
    try:
        content = load_project(folder)
    except ContentError as error:
        return [
            CONTENT_INVALID.finding(Fault(problem.location, problem.message, problem.cure))
            for problem in error.problems
        ]
    return project_findings(content, today)


def report(findings: list[Finding]) -> dict[str, Any]:
    standing = [finding.severity for finding in findings if finding.waived is None]
    return {
        "errors": standing.count("error"),
        "warnings": standing.count("warning"),
        "waived": len(findings) - len(standing),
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
