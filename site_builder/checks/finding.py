"""What a check reports."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from site_builder.model.problems import Location, printable

Severity = Literal["error", "warning"]


@dataclass(frozen=True, slots=True)
class Fault:
    """What one check yields. Faults of one location and `subject` are told once."""

    location: Location
    message: str
    cure: str
    index: str | None = None
    subject: str = ""  # empty where the message itself is the same on every sheet and variant


@dataclass(frozen=True, slots=True)
class Finding:
    """`tariff`, `sheet` and `index` say what it concerns, and so where it can be waived."""

    name: str
    severity: Severity
    location: Location
    message: str
    cure: str = ""
    legal_basis: str = ""
    tariff: str | None = None
    sheet: date | None = None
    index: str | None = None
    waived: str | None = None  # the reason
    subject: str = field(default="", compare=False)

    def __str__(self) -> str:
        parts = [f"{self.location}:"] if self.location.file else []
        parts += [f"{self.severity if self.waived is None else 'waived'} [{self.name}]:"]
        parts += [self.message, self.cure if self.waived is None else f"Reason: {self.waived}"]
        parts += [f"({self.legal_basis})"] if self.legal_basis else []
        return printable(" ".join(parts))
