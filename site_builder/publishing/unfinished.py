"""Lets a build leave out a half-finished tariff or index, if customers cannot miss it."""

from dataclasses import dataclass
from pathlib import Path

from site_builder.loading.releases import archive_name
from site_builder.loading.tolerant import FaultyTariff, PartialProject
from site_builder.model.problems import ContentError, Problem
from site_builder.model.project import Project
from site_builder.rendering import addresses


@dataclass(frozen=True)
class Unfinished:
    tariffs: tuple[FaultyTariff, ...]  # those that can be left out
    indices: tuple[str, ...]
    blocking: tuple[Problem, ...]  # the problems that stop a build all the same


def unfinished(content: PartialProject, out: Path) -> Unfinished:
    """Sort the faulty files into those that can be left out of the site in `out`, and the rest."""
    folder = content.project.folder
    tariffs = [
        tariff
        for tariff in content.faulty_tariffs
        if not tariff.may_publish
        and not (folder / archive_name(tariff.id)).exists()
        and not (out / addresses.tariff(tariff.id)).exists()
    ]
    # Without its file, nothing would say that an index's quotes must be withheld from a release.
    indices = {
        name: file
        for name, file in content.faulty_indices.items()
        if not (out / addresses.index(name)).exists()
        and b"withhold" not in content.project.sources.get(file, b"withhold")
    }
    excused = {
        problem
        for tariff in tariffs
        for problem in tariff.problems
        if problem.location.file in tariff.files
    }
    needed = {
        p for tariff in content.faulty_tariffs if tariff not in tariffs for p in tariff.problems
    }
    blocking = [
        problem
        for problem in content.problems
        if problem in needed
        or not (problem in excused or problem.location.file in indices.values())
    ]
    return Unfinished(tuple(tariffs), tuple(indices), tuple(blocking))


def finished_part(content: PartialProject, out: Path) -> Project:
    """Return the project without what can be left out. Raises the problems of all the rest."""
    if blocking := unfinished(content, out).blocking:
        raise ContentError(blocking)
    return content.usable()
