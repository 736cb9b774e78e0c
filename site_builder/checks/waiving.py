"""Applies waivers, merges repeated findings, and reports unknown or unused waivers."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from site_builder.checks.finding import Fault, Finding
from site_builder.checks.registry import KINDS, UNKNOWN_WAIVER, UNUSED_WAIVER
from site_builder.language import _
from site_builder.model.problems import quoted, suggestion
from site_builder.model.project import Project
from site_builder.model.waiver import Waiver

WAIVABLE = frozenset(
    name
    for name, kind in KINDS.items()
    if kind.severity == "warning" and kind not in (UNKNOWN_WAIVER, UNUSED_WAIVER)
)


def waived_and_merged(project: Project, findings: Iterable[Finding]) -> list[Finding]:
    """Apply waivers, merge repeats and sort: errors, warnings, then waived findings.

    A fault of several sheets counts as waived only if it is waived for each of them.
    """
    groups: dict[object, list[Finding]] = {}
    for finding in findings:
        if waivers := waivers_of(project, finding):
            finding = replace(finding, waived=waivers[0].reason)
        key = (finding.name, finding.location, finding.subject or finding.message)
        groups.setdefault(key, []).append(finding)
    return sorted(
        (_merged([f for f in group if f.waived is None] or group) for group in groups.values()),
        key=lambda f: (f.waived is not None, f.severity, f.location, f.name, f.message),
    )


def _merged(group: list[Finding]) -> Finding:
    first = group[0]
    if any(other.tariff != first.tariff for other in group):
        return replace(first, tariff=None, sheet=None)
    return first if len({finding.sheet for finding in group}) == 1 else replace(first, sheet=None)


def waivers_of(project: Project, finding: Finding) -> list[Waiver]:
    """Return the waivers that cover `finding`: the sheet's, the tariff's, then the index's."""
    if finding.name not in WAIVABLE:
        return []
    tariff = project.tariffs.get(finding.tariff or "")
    sheet = tariff.sheets.get(finding.sheet) if tariff and finding.sheet else None
    owners = (sheet, tariff, project.indices.get(finding.index or ""))
    return [w for owner in owners if owner for w in owner.waivers if w.finding == finding.name]


def waiver_findings(waivers: Iterable[Waiver], in_use: Collection[Waiver]) -> Iterator[Finding]:
    for waiver in waivers:
        name, where = quoted(waiver.finding), waiver.location
        if waiver.finding not in KINDS:
            cure = suggestion(waiver.finding, WAIVABLE)
            yield UNKNOWN_WAIVER.finding(
                Fault(where, _("There is no finding {name}.", name=name), cure)
            )
        elif waiver.finding not in WAIVABLE:
            cure = _("Remove the waiver, and mend the fault itself.")
            yield UNUSED_WAIVER.finding(
                Fault(where, _("{name} cannot be waived.", name=name), cure)
            )
        elif waiver not in in_use:
            cure = _("Remove it, or move it to the sheet, tariff or index that has the finding.")
            yield UNUSED_WAIVER.finding(
                Fault(where, _("This waiver of {name} waives nothing.", name=name), cure)
            )
