"""Loads a project folder."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from site_builder.language import _, current_language
from site_builder.loading.fields import Fields, Reader
from site_builder.loading.files import MARKDOWN, YAML, content_files, site_file
from site_builder.loading.index_rules import index_outline
from site_builder.loading.indices import read_index
from site_builder.loading.pages import read_page
from site_builder.loading.renames import rename_problems
from site_builder.loading.site import FormatError, read_site
from site_builder.loading.tariff_keys import TARIFF
from site_builder.loading.tariffs import ancestry, build_tariff
from site_builder.loading.text import decode, read_bytes
from site_builder.loading.yaml_tree import read_yaml
from site_builder.model.index import Index
from site_builder.model.problems import ContentError, Location, Problem, quoted
from site_builder.model.project import Project
from site_builder.model.site import Page, Site
from site_builder.model.tariff import Tariff

T = TypeVar("T")


def load_project(folder: Path) -> Project:
    """Load the project, or raise one ContentError with the problems of all its files."""
    return ProjectLoader(folder).load()


@dataclass
class Loaded:
    """All that one pass over a folder has read, and what is wrong with it."""

    site: Site | None = None
    tariffs: dict[str, Tariff] = field(default_factory=dict)
    indices: dict[str, Index] = field(default_factory=dict)
    pages: dict[str, Page] = field(default_factory=dict)
    sources: dict[str, bytes] = field(default_factory=dict)
    incomplete: dict[str, ContentError] = field(default_factory=dict)
    files: dict[str, dict[str, str]] = field(default_factory=dict)  # by kind, then by id
    tariff_keys: dict[str, Fields | None] = field(default_factory=dict)
    site_problems: tuple[Problem, ...] = ()
    # The problems found in reading each file, by its kind and id.
    problems_by_id: dict[tuple[str, str], list[Problem]] = field(default_factory=dict)
    unbuilt: dict[str, list[Problem]] = field(default_factory=dict)  # by tariff
    problems: tuple[Problem, ...] = ()


class ProjectLoader:
    """Loads a folder repeatedly, and reuses the objects of files that have not changed."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._parsed: dict[str, tuple[bytes, Any]] = {}
        # The cache key holds the id() of each Fields, so the entry keeps those objects alive.
        self._tariffs: dict[str, tuple[list[Any], Tariff, list[Fields]]] = {}
        self._language = current_language()
        self._loaded = Loaded()
        self._unsaved: Mapping[str, bytes] = {}

    def load(self) -> Project:
        found = self.load_all()
        if found.problems or found.site is None:
            raise ContentError(found.problems)
        parts = (found.tariffs, found.indices, found.pages, found.sources, found.incomplete)
        return Project(self._folder, found.site, *parts)

    def load_all(self, unsaved: Mapping[str, bytes] | None = None) -> Loaded:
        """Read every file. Raises only if there is no site.yaml, or it is of a newer format."""
        if self._language != current_language():  # A parsed file holds its messages.
            self._language, self._parsed, self._tariffs = current_language(), {}, {}
        self._loaded = found = Loaded()
        self._unsaved = unsaved or {}
        file, problems = site_file(self._folder), list[Problem]()
        found.site = _attempt(
            lambda: read_site(decode(self._read(file), file), file, self._read_asset), problems
        )
        found.site_problems = tuple(problems)
        index_files = self._parse_all("indices", YAML, read_index)
        found.indices = {name: index for name, index in index_files.items() if index}
        pages = self._parse_all("pages", MARKDOWN, read_page)
        found.pages = {name: page for name, page in pages.items() if page}
        for name, parsed in self._parse_all("tariffs", YAML, _read_tariff_keys).items():
            found.tariff_keys[name], key_problems = parsed or (None, [])
            found.problems_by_id["tariffs", name] += key_problems
        self._resolve(found.tariff_keys, found.indices, index_files)
        for more in (*found.problems_by_id.values(), *found.unbuilt.values()):
            problems += more
        problems += rename_problems(found.tariffs)
        found.problems = tuple(sorted(dict.fromkeys(problems), key=lambda one: one.location))
        return found

    def _read(self, file: str) -> bytes:
        data = self._unsaved.get(file)
        self._loaded.sources[file] = read_bytes(self._folder / file, file) if data is None else data
        return self._loaded.sources[file]

    def _read_asset(self, name: str, named_at: Location) -> bytes:
        relative = name.replace("\\", "/")
        watched = [(self._folder / kind).resolve() for kind in ("content", "static")]
        for file in (f"content/{relative}", f"static/{relative}", relative):
            path = self._folder / file
            with suppress(OSError, RuntimeError):  # a name too long, or a link to itself
                if any(map(path.resolve().is_relative_to, watched)) and path.is_file():
                    return self._read(file)
        raise ContentError.at(
            named_at,
            _("There is no file {name} in content/.", name=quoted(name)),
            _("Put it there, and state its name here."),
        )

    def _parse_all(
        self, kind: str, suffixes: tuple[str, ...], parse: Callable[[str, str, str], T]
    ) -> dict[str, T | None]:
        def parse_file(name: str, file: str) -> T:
            data = self._read(file)
            if file not in self._parsed or self._parsed[file][0] != data:
                self._parsed[file] = (data, parse(decode(data, file), file, name))
            parsed: T = self._parsed[file][1]
            return parsed

        misnamed: list[Problem] = []
        files = content_files(self._folder, kind, suffixes, misnamed)
        self._loaded.files[kind] = files
        problems, parsed = self._loaded.problems_by_id, dict[str, T | None]()
        # Misnamed files count as unreadable, so that a reference to one is not reported too.
        for problem in misnamed:
            name = Path(problem.location.file.removesuffix(".txt")).stem
            parsed[name] = None
            problems.setdefault((kind, name), []).append(problem)
        for name, file in files.items():
            own = problems.setdefault((kind, name), [])
            parsed[name] = _attempt(partial(parse_file, name, file), own)
        return parsed

    def _resolve(
        self,
        files: Mapping[str, Fields | None],
        indices: Mapping[str, Index],
        index_files: Mapping[str, Index | None],
    ) -> None:
        def cache_key(tariff: Tariff, chain: list[Fields]) -> list[Any]:
            return [*map(id, chain), *(outlines.get(name) for name in tariff.index_ids)]

        outlines = {name: index_outline(index) for name, index in indices.items()}
        bases = {fields.value("extends") for fields in files.values() if fields}
        tariffs, incomplete = self._loaded.tariffs, self._loaded.incomplete
        for name in files:
            problems = self._loaded.unbuilt.setdefault(name, [])
            if not (chain := _attempt(partial(ancestry, name, files), problems)):
                continue
            cached = self._tariffs.get(name)
            if cached and cached[0] == cache_key(cached[1], chain):
                tariffs[name] = cached[1]
                continue
            try:
                tariffs[name] = build_tariff(name, chain, indices, index_files)
                self._tariffs[name] = (cache_key(tariffs[name], chain), tariffs[name], chain)
            except ContentError as error:
                if name in bases and not chain[0].value("sheets"):
                    incomplete[name] = error
                else:
                    problems += error.problems


def _attempt(step: Callable[[], T], problems: list[Problem]) -> T | None:
    """Run the step. If it fails, add its problems to the list and return None."""
    try:
        return step()
    except FormatError:
        raise
    except ContentError as error:
        problems += error.problems
        return None


def _read_tariff_keys(text: str, file: str, _name: str) -> tuple[Fields | None, list[Problem]]:
    """Return the valid keys together with the problems, so that later checks can still run."""
    reader = Reader(file)
    return TARIFF.read(read_yaml(text, file), _("the file"), reader), reader.problems
