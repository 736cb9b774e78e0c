"""Checks the archive for damaged releases and for inputs that have changed since a release."""

from collections.abc import Iterator, Mapping
from datetime import date
from pathlib import Path

from site_builder.checks import registry
from site_builder.checks.finding import Fault, Finding
from site_builder.language import _
from site_builder.model.addresses import slug
from site_builder.model.problems import ContentError, Location, Problem, quoted
from site_builder.model.project import Project
from site_builder.pricing.figures import Figures
from site_builder.pricing.pricer import Pricer
from site_builder.releasing.archive import archived_tariffs, read_archive
from site_builder.releasing.changed_inputs import changed_inputs
from site_builder.releasing.version import NewerFormat, Version

_Key = tuple[str, date]


class FrozenFigures(Mapping[_Key, Figures]):
    """Released figures by tariff and date, read on demand as thousands would fill the memory."""

    def __init__(self, latest: Mapping[_Key, Version]) -> None:
        self._latest = latest

    def __getitem__(self, key: _Key) -> Figures:
        return self._latest[key].figures()

    def __contains__(self, key: object) -> bool:
        return key in self._latest

    def __iter__(self) -> Iterator[_Key]:
        return iter(self._latest)

    def __len__(self) -> int:
        return len(self._latest)


def archive_findings(folder: Path, project: Project | None) -> tuple[FrozenFigures, list[Finding]]:
    """Return the released figures and the findings. Without `project`, only damage is found."""
    by_address = {slug(name): tariff for name, tariff in project.tariffs.items()} if project else {}
    latest: dict[_Key, Version] = {}
    found: list[Finding] = []
    for address in archived_tariffs(folder):
        archive, tariff = read_archive(folder, address), by_address.get(address)
        tariff_id = tariff.id if tariff else address
        found += [_damage_finding(problem, tariff_id, stand) for stand, problem in archive.problems]
        if project and tariff:
            pricer = Pricer(tariff, project.indices)
            for stand, versions in archive.intact.items():
                try:
                    found += input_findings(pricer, versions[-1].figures())
                    latest[tariff_id, stand] = versions[-1]
                except ContentError as error:
                    found += [
                        _damage_finding(problem, tariff_id, stand) for problem in error.problems
                    ]
        elif project and archive.intact and address == slug(address):
            found.append(_deleted_tariff_finding(archive.intact[max(archive.intact)][-1]))
    return FrozenFigures(latest), found


def input_findings(pricer: Pricer, frozen: Figures) -> list[Finding]:
    kind, faults = registry.RELEASE_INPUT_CHANGED, changed_inputs(pricer, frozen)
    return [kind.finding(fault, pricer.tariff.id, frozen.stand) for fault in faults]


def _damage_finding(problem: Problem, tariff_id: str, stand: date | None) -> Finding:
    kind = (
        registry.CONTENT_INVALID if isinstance(problem, NewerFormat) else registry.RELEASE_ALTERED
    )
    return kind.finding(Fault.of(problem), tariff_id, stand)


def _deleted_tariff_finding(version: Version) -> Finding:
    tariff_id = version.manifest.tariff
    fault = Fault(
        Location(f"content/tariffs/{tariff_id}.yaml"),
        _(
            "The file of the tariff {tariff_id} is gone. Its releases are still published.",
            tariff_id=quoted(tariff_id),
        ),
        _(
            "Restore it (there is a copy in {version}/inputs), and end the tariff with 'until'.",
            version=version.name,
        ),
    )
    return registry.RELEASE_INPUT_CHANGED.finding(fault, tariff_id)
