"""What reading a file yields: its entries, and its problems."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from site_builder.loading.yaml_tree import Node
from site_builder.model import limits
from site_builder.model.problems import ContentError, Location, Problem


class Reader:
    """Collects the problems of one file, so that one run reports them all."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.problems: list[Problem] = []
        self.faults = 0  # unlike `problems`, with repetitions

    def locate(self, node: Node) -> Location:
        return Location(self.file, node.line)

    def report(self, location: Location, message: str, cure: str) -> None:
        self.faults += 1
        if (problem := Problem(location, message, cure)) not in self.problems:
            self.problems.append(problem)
        if max(len(self.problems), self.faults // 10) >= limits.PROBLEMS_PER_FILE:
            more = Problem(location, "The rest of the file was not read.", "Mend the above first.")
            raise ContentError([*self.problems, more])

    def finish(self) -> None:
        if self.problems:
            raise ContentError(self.problems)


@dataclass(frozen=True, slots=True)
class Entry:
    """A value, and where its key stands. The value is None if it was faulty."""

    value: Any
    location: Location


class Fields(dict[Any, Entry]):
    """The entries of a map as read."""

    def __init__(self, location: Location, entries: Mapping[Any, Entry] | None = None) -> None:
        super().__init__(entries or {})
        self.location = location
        self.lost_keys = False  # a key could not be read, so what seems missing may be there

    def value(self, key: str, default: Any = None) -> Any:
        entry = self.get(key)
        return default if entry is None or entry.value is None else entry.value

    def values_by_key(self) -> dict[Any, Any]:
        return {key: entry.value for key, entry in self.items() if entry.value is not None}

    def stated(self, *keys: str) -> list[str]:
        """Those of `keys` that have a sound value."""
        return [key for key in keys if self.value(key) is not None]

    def faulty(self, *keys: str) -> bool:
        return any(key in self and self[key].value is None for key in keys)

    def damaged(self, key: str) -> bool:
        """Whether the map under `key` is faulty, or has lost an entry."""
        return self.faulty(key) or (key in self and self[key].value.lost_keys)

    def where(self, key: str) -> Location:
        return self[key].location if key in self else self.location
