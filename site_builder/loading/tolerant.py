"""Loads as much of a project as is sound, so that one faulty file stops no other."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from site_builder.loading.fields import Fields
from site_builder.loading.whole_pass import Loaded, ProjectLoader
from site_builder.model.problems import ContentError, Problem
from site_builder.model.project import Project
from site_builder.model.site import Publisher, Site


@dataclass(frozen=True, eq=False)
class PartialProject:
    """`project` holds only what is sound. Asked for a faulty tariff, it raises the problems."""

    project: Project
    problems: tuple[Problem, ...] = ()  # of all files
    site_problems: tuple[Problem, ...] = ()  # if there are any, `project.site` is a stand-in
    faulty_tariffs: tuple["FaultyTariff", ...] = ()

    def usable(self) -> Project:
        """Return the project for making sheets, which a stand-in for the site must not do."""
        if self.site_problems:
            raise ContentError(self.site_problems)
        return self.project

    def problems_in(self, file: str) -> list[Problem]:
        return [problem for problem in self.problems if problem.location.file == file]


@dataclass(frozen=True)
class FaultyTariff:
    """A tariff with a fault in its own file, in a tariff that it extends, or in an index."""

    id: str
    name: str
    file: str
    problems: tuple[Problem, ...]


def load_tolerantly(folder: Path, loader: ProjectLoader | None = None) -> PartialProject:
    """Load the project without raising. Pass the same `loader` again to reuse its work."""
    stand_in = Site(Publisher(folder.resolve().name))
    try:
        loaded = (loader or ProjectLoader(folder)).load_all()
    except ContentError as error:  # there is no site.yaml, or it is of a newer format
        empty = Project(folder, stand_in, {}, {}, {}, {}, {})
        return PartialProject(empty, error.problems, error.problems)
    faulty = {
        name: FaultyTariff(name, _name(name, loaded.tariff_keys), file, problems)
        for name, file in loaded.files["tariffs"].items()
        if (problems := _tariff_problems(name, loaded))
    }
    project = Project(
        folder,
        loaded.site or stand_in,
        {name: tariff for name, tariff in loaded.tariffs.items() if name not in faulty},
        loaded.indices,
        loaded.pages,
        loaded.sources,
        {**loaded.incomplete, **{name: ContentError(faulty[name].problems) for name in faulty}},
    )
    return PartialProject(project, loaded.problems, loaded.site_problems, tuple(faulty.values()))


def _name(tariff_id: str, keys: Mapping[str, Fields | None]) -> str:
    fields = keys[tariff_id]
    return str((fields and fields.value("name")) or tariff_id)


def _tariff_problems(tariff_id: str, loaded: Loaded) -> tuple[Problem, ...]:
    """Return the problems of the tariff, of its bases' files and of the indices that it reads."""
    if not loaded.problems:
        return ()
    lineage = [tariff_id]
    while (keys := loaded.tariff_keys.get(lineage[-1])) and keys.value("extends") not in (
        None,
        *lineage,
    ):
        lineage.append(keys.value("extends"))
    tariff = loaded.tariffs.get(tariff_id)
    indices = tariff.index_ids if tariff else ()
    owners = [("tariffs", name) for name in lineage] + [("indices", name) for name in indices]
    found = [problem for owner in owners for problem in loaded.problems_by_id.get(owner, ())]
    if tariff is None and tariff_id not in loaded.incomplete:
        # It could not be built. A base's own attempt may have reported the cause.
        found += [problem for name in lineage for problem in loaded.unbuilt.get(name, ())]
        return tuple(dict.fromkeys(found)) or loaded.problems
    return tuple(dict.fromkeys(found))
