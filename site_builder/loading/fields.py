"""The entries that are read from a file, and the problems found on the way."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from site_builder.language import _
from site_builder.loading.yaml_tree import Node
from site_builder.model import limits
from site_builder.model.problems import ContentError, Location, Problem


class Reader:
    """Collects the problems of one file, so that one run reports them all."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.problems: list[Problem] = []
        self.report_count = 0  # also counts repeats, which `problems` leaves out

    def locate(self, node: Node) -> Location:
        return Location(self.file, node.line)

    def report(self, location: Location, message: str, cure: str) -> None:
        self.report_count += 1
        if (problem := Problem(location, message, cure)) not in self.problems:
            self.problems.append(problem)
        if max(len(self.problems), self.report_count // 10) >= limits.PROBLEMS_PER_FILE:
            more = Problem(
                location, _("The rest of the file was not read."), _("Mend the above first.")
            )
            raise ContentError([*self.problems, more])

    def finish(self) -> None:
        if self.problems:
            raise ContentError(self.problems)


@dataclass(frozen=True, slots=True)
class Entry:
    """A value with the location of its key. The value is None if it was faulty."""

    value: Any
    location: Location


class Fields(dict[Any, Entry]):
    """The entries of a YAML map, by key."""

    def __init__(self, location: Location, entries: Mapping[Any, Entry] | None = None) -> None:
        super().__init__(entries or {})
        self.location = location
        self.lost_keys = False  # a key was unreadable, so a missing key is not reported

    def value(self, key: str, default: Any = None) -> Any:
        entry = self.get(key)
        return default if entry is None or entry.value is None else entry.value

    def section(self, key: str) -> "Fields":
        """Return the map under `key`, or an empty one if it is missing or faulty."""
        section: Fields = self.value(key, Fields(self.location))
        return section

    def values_by_key(self) -> dict[Any, Any]:
        return {key: entry.value for key, entry in self.items() if entry.value is not None}

    def stated(self, *keys: str) -> list[str]:
        """Return those of `keys` that have a valid value."""
        return [key for key in keys if self.value(key) is not None]

    def faulty(self, *keys: str) -> bool:
        return any(key in self and self[key].value is None for key in keys)

    def damaged(self, key: str) -> bool:
        """Whether the map under `key` is faulty, or has a key that could not be read."""
        return self.faulty(key) or (key in self and self[key].value.lost_keys)

    def where(self, key: str) -> Location:
        return self[key].location if key in self else self.location
