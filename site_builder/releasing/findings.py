"""What `check` learns from the archive: the frozen figures, damage, and changed inputs."""

from collections.abc import Iterator, Mapping
from datetime import date
from pathlib import Path

from site_builder.checks import registry
from site_builder.checks.finding import Fault, Finding
from site_builder.model.addresses import slug
from site_builder.model.problems import ContentError, Location, Problem, quoted
from site_builder.model.project import Project
from site_builder.pricing.figures import Figures
from site_builder.pricing.pricer import Pricer
from site_builder.releasing.archive import archived_tariffs, examine
from site_builder.releasing.changed_inputs import changed_inputs
from site_builder.releasing.version import NewerFormat, Version

_Key = tuple[str, date]


class FrozenFigures(Mapping[_Key, Figures]):
    """Read on demand, as thousands would not fit into memory."""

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
    """Without a `project`, as when the content does not load, only damage is found."""
    by_address = {slug(t.id): t for t in project.tariffs.values()} if project else {}
    latest: dict[_Key, Version] = {}
    found: list[Finding] = []
    for address in archived_tariffs(folder):
        archive, tariff = examine(folder, address), by_address.get(address)
        tariff_id = tariff.id if tariff else address
        found += [_damage(problem, tariff_id, stand) for stand, problem in archive.problems]
        if project and tariff:
            pricer = Pricer(tariff, project.indices)
            for stand, versions in archive.sound.items():
                try:
                    found += input_findings(pricer, versions[-1].figures())
                    latest[tariff_id, stand] = versions[-1]
                except ContentError as error:
                    found += [_damage(problem, tariff_id, stand) for problem in error.problems]
        elif project and archive.sound and address == slug(address):
            found.append(_file_gone(archive.sound[max(archive.sound)][-1]))
    return FrozenFigures(latest), found


def input_findings(pricer: Pricer, frozen: Figures) -> list[Finding]:
    kind = registry.RELEASE_INPUT_CHANGED
    return [kind.finding(f, pricer.tariff.id, frozen.stand) for f in changed_inputs(pricer, frozen)]


def _damage(problem: Problem, tariff_id: str, stand: date | None) -> Finding:
    kind = (
        registry.CONTENT_INVALID if isinstance(problem, NewerFormat) else registry.RELEASE_ALTERED
    )
    return kind.finding(Fault(problem.location, problem.message, problem.cure), tariff_id, stand)


def _file_gone(version: Version) -> Finding:
    tariff_id = version.manifest.tariff
    fault = Fault(
        Location(f"content/tariffs/{tariff_id}.yaml"),
        f"The file of the tariff {quoted(tariff_id)} is gone. Its releases are still published.",
        f"Restore it (there is a copy in {version.name}/inputs), and end the tariff with 'until'.",
    )
    return registry.RELEASE_INPUT_CHANGED.finding(fault, tariff_id)
