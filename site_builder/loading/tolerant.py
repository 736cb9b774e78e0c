"""Loads as much of a project as is sound, so that one faulty file stops no other."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from site_builder.loading.fields import Fields
from site_builder.loading.project import Loaded, ProjectLoader
from site_builder.model.problems import ContentError, Problem
from site_builder.model.project import Project
from site_builder.model.site import Publisher, Site

# For a file whose keys cannot all be read. It also matches a mistyped `sheet:`.
_SIGN_OF_SHEETS = re.compile(rb"(?i)\b(sheets?|formerly)\b[\"']?[ \t]*(:|$)", re.M)


@dataclass(frozen=True, eq=False)
class PartialProject:
    """`project` holds only what is sound. Asked for a faulty tariff, it raises the problems."""

    project: Project
    problems: tuple[Problem, ...] = ()  # of all files
    site_problems: tuple[Problem, ...] = ()  # if there are any, `project.site` is a stand-in
    faulty_tariffs: tuple["FaultyTariff", ...] = ()
    faulty_indices: Mapping[str, str] = field(default_factory=dict)  # the file of each id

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
    files: tuple[str, ...]  # its own file, then those that it extends
    problems: tuple[Problem, ...]
    may_publish: bool  # its file has, or may have, sheets that are no drafts

    @property
    def file(self) -> str:
        return self.files[0]


def load_tolerantly(
    folder: Path, loader: ProjectLoader | None = None, unsaved: Mapping[str, bytes] | None = None
) -> PartialProject:
    """Load the project without raising. Pass the same `loader` again to reuse its work.

    `unsaved` gives existing files another content.
    """
    stand_in = Site(Publisher(folder.resolve().name))
    try:
        loaded = (loader or ProjectLoader(folder)).load_all(unsaved)
    except ContentError as error:  # there is no site.yaml, or it is of a newer format
        empty = Project(folder, stand_in, {}, {}, {}, {}, {})
        return PartialProject(empty, error.problems, error.problems)
    names = loaded.files["tariffs"] if loaded.problems else ()
    faulty = {name: found for name in names if (found := _faulty_tariff(name, loaded))}
    project = Project(
        folder,
        loaded.site or stand_in,
        {name: tariff for name, tariff in loaded.tariffs.items() if name not in faulty},
        loaded.indices,
        loaded.pages,
        loaded.sources,
        {**loaded.incomplete, **{name: ContentError(faulty[name].problems) for name in faulty}},
    )
    indices = {
        name: file for name, file in loaded.files["indices"].items() if name not in loaded.indices
    }
    return PartialProject(
        project, loaded.problems, loaded.site_problems, (*faulty.values(),), indices
    )


def _faulty_tariff(tariff_id: str, loaded: Loaded) -> FaultyTariff | None:
    lineage, tariff = _lineage(tariff_id, loaded.tariff_keys), loaded.tariffs.get(tariff_id)
    indices = tariff.index_ids if tariff else ()
    owners = [("tariffs", name) for name in lineage] + [("indices", name) for name in indices]
    problems = [problem for owner in owners for problem in loaded.problems_by_id.get(owner, ())]
    problems += loaded.unbuilt.get(tariff_id, ())
    if tariff is None and tariff_id not in loaded.incomplete and not problems:
        # It extends a tariff that has reported the cause.
        problems = [problem for name in lineage for problem in loaded.unbuilt.get(name, ())]
    if not problems:
        return None
    keys, files = loaded.tariff_keys[tariff_id], loaded.files["tariffs"]
    return FaultyTariff(
        tariff_id,
        (keys and keys.value("name")) or tariff_id,
        tuple(files[name] for name in lineage if name in files),
        tuple(dict.fromkeys(problems)),
        _may_publish(tariff_id, loaded),
    )


def _lineage(tariff_id: str, keys: Mapping[str, Fields | None]) -> list[str]:
    """Return the id, and those of the tariffs that it extends as far as they can be read."""
    ids = [tariff_id]
    while (fields := keys.get(ids[-1])) and (base := fields.value("extends")) and base not in ids:
        ids.append(base)
    return ids


def _may_publish(tariff_id: str, loaded: Loaded) -> bool:
    keys = loaded.tariff_keys[tariff_id]
    if keys is None or (keys.lost_keys and "sheets" not in keys):
        data = loaded.sources.get(loaded.files["tariffs"][tariff_id])
        return data is None or bool(_SIGN_OF_SHEETS.search(data.replace(b"\0", b"")))
    if "formerly" in keys or keys.damaged("sheets"):
        return True
    if loaded.site and loaded.site.released_only:
        return False
    entries = (entry.value for entry in keys.section("sheets").values())
    return not all(sheet and sheet.value("draft") for sheet in entries)
