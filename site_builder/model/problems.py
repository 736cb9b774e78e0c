"""What is wrong with the user's input, where, and how to mend it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

from site_builder.language import _


@dataclass(frozen=True, order=True, slots=True)
class Location:
    """A file, relative to the project where it lies inside, and a line; 0 for the whole file."""

    file: str
    line: int = 0

    def __str__(self) -> str:
        file = "".join(c if c.isprintable() else "?" for c in self.file)
        return f"{file}:{self.line}" if self.line else file


NOWHERE = Location("")


def unrecorded_location() -> Any:
    """A location field that is not compared or stored, since moving a line changes no price."""
    return field(default=NOWHERE, compare=False, metadata={"exclude": True})


@dataclass(frozen=True, order=True)
class Problem:
    """One fault. `message` and `cure` are whole sentences.

    `needs` names a setting that the user can supply to mend it, such as "load". Each front end
    adds how: the commands name a flag. `details` are what it needs for that, such as the tariff.
    """

    location: Location
    message: str
    cure: str = ""
    needs: str = field(default="", kw_only=True)
    details: Mapping[str, str] = field(default_factory=dict, kw_only=True, compare=False)

    def __str__(self) -> str:
        gap = "" if self.message.endswith("\n") else " "
        text = f"{self.message}{gap}{self.cure}".strip()
        return f"{self.location}: {text}" if self.location.file else text


class ContentError(Exception):
    """Faulty input. Commands print its problems and exit with status 1."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(self.problems)

    @classmethod
    def at(
        cls, location: Location, message: str, cure: str = "", needs: str = "", **details: str
    ) -> "ContentError":
        return cls([Problem(location, message, cure, needs=needs, details=details)])

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def printable(text: str) -> str:
    """The text on one line and without control characters, which could steer a terminal."""
    return "".join(c if c.isprintable() else "?" for c in " ".join(text.split()))


def abridged(items: Sequence[object], limit: int) -> str:
    """List the first `limit` items, as in `a, b, ...`."""
    return ", ".join(map(str, items[:limit])) + (", ..." if len(items) > limit else "")


def quoted(text: str) -> str:
    """The user's text for a message: on one line, and short."""
    line = printable(text[:400])
    short = line if len(line) <= 80 else f"{line[:77]}..."
    return _("'{text}'", text=short)


def nearest(name: str, known: Iterable[str]) -> str | None:
    by_lower_case = {choice[:80].lower(): choice for choice in sorted(known)[:500]}
    matches = get_close_matches(name[:80].lower(), by_lower_case, n=1)
    return by_lower_case[matches[0]] if matches else None


def suggestion(name: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest valid one, or else the choices."""
    choices = sorted(known)
    if match := nearest(name, choices):
        return _("Did you mean '{name}'?", name=match)
    if not choices:
        return _("There is none to choose from.")
    return _("Choose from: {choices}.", choices=abridged([choice[:80] for choice in choices], 30))
