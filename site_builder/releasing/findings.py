"""Checks the archive for damaged releases and for inputs that have changed since a release."""

from datetime import date
from pathlib import Path

from site_builder.checks import registry
from site_builder.checks.finding import Fault, Finding
from site_builder.language import _
from site_builder.loading.releases import archived_tariffs
from site_builder.loading.renames import deleted_tariffs
from site_builder.model.addresses import slug
from site_builder.model.problems import ContentError, Location, Problem, quoted
from site_builder.model.project import Project
from site_builder.pricing.figures import Figures
from site_builder.pricing.pricer import Pricer
from site_builder.pricing.released import ReleasedSheets
from site_builder.releasing.archive import read_archive, released_sheets, standing
from site_builder.releasing.changed_inputs import changed_inputs
from site_builder.releasing.tariffs import archive_names, tariff_pricer
from site_builder.releasing.version import NewerFormat, Version


def archive_findings(
    folder: Path, project: Project | None
) -> tuple[dict[str, ReleasedSheets], list[Finding]]:
    """Return each tariff's intact releases, and the findings.

    Without `project`, only damage is found.
    """
    if project:
        ids = (*project.tariffs, *deleted_tariffs(project))
        names = {tariff_id: archive_names(project, tariff_id) for tariff_id in ids}
    else:
        names = {address: [address] for address in archived_tariffs(folder)}
    released: dict[str, ReleasedSheets] = {}
    found: list[Finding] = []
    for tariff_id, own_names in names.items():
        archive = read_archive(folder, *own_names)
        found += [_damage_finding(problem, tariff_id, stand) for stand, problem in archive.problems]
        if project is None or not archive.intact:
            continue
        if tariff := project.tariffs.get(tariff_id):
            pricer, readable = tariff_pricer(project, tariff, archive.intact), dict(archive.intact)
            for stand, version in standing(archive.intact).items():
                try:
                    found += input_findings(pricer, version.figures())
                except ContentError as error:
                    found += [_damage_finding(p, tariff_id, stand) for p in error.problems]
                    del readable[stand]
            released[tariff_id] = released_sheets(readable, project.site.released_only)
        elif tariff_id == slug(tariff_id) and (latest := standing(archive.intact)):
            found.append(_deleted_tariff_finding(tariff_id, latest[max(latest)]))
    return released, found


def input_findings(pricer: Pricer, frozen: Figures) -> list[Finding]:
    kind, faults = registry.RELEASE_INPUT_CHANGED, changed_inputs(pricer, frozen)
    return [kind.finding(fault, pricer.tariff.id, frozen.stand) for fault in faults]


def _damage_finding(problem: Problem, tariff_id: str, stand: date | None) -> Finding:
    kind = (
        registry.CONTENT_INVALID if isinstance(problem, NewerFormat) else registry.RELEASE_ALTERED
    )
    return kind.finding(Fault.of(problem), tariff_id, stand)


def _deleted_tariff_finding(tariff_id: str, version: Version) -> Finding:
    fault = Fault(
        Location(f"content/tariffs/{tariff_id}.yaml"),
        _(
            "The file of the tariff {quoted} is gone. Its releases are still published, as "
            "no longer valid.",
            quoted=quoted(tariff_id),
        ),
        _(
            "If it was renamed, add 'formerly: {tariff}' to the new file. If not, restore "
            "it (there is a copy in {folder}/inputs), and end the tariff with 'until'.",
            tariff=tariff_id,
            folder=version.name,
        ),
    )
    return registry.RELEASE_INPUT_CHANGED.finding(fault, tariff_id)
