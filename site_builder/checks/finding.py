"""What a check reports."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from site_builder.language import N_, _
from site_builder.model.problems import Location, Problem, printable

Severity = Literal["error", "warning"]

_LABELS = {"error": N_("error"), "warning": N_("warning"), "waived": N_("waived")}


@dataclass(frozen=True)
class Fault(Problem):
    """What a check yields. Faults with the same location and `subject` are reported once."""

    index: str | None = None
    subject: str = ""  # if empty, the message is compared instead

    @classmethod
    def of(cls, problem: Problem, introduction: str = "") -> "Fault":
        """Return the problem as a fault, with a sentence put before its message."""
        message = f"{introduction} {problem.message}".lstrip()
        return cls(
            problem.location, message, problem.cure, needs=problem.needs, details=problem.details
        )


@dataclass(frozen=True, slots=True)
class Finding:
    """A fault with its name and severity. It can be waived on its tariff, sheet or index."""

    name: str
    severity: Severity
    location: Location
    message: str
    cure: str = ""
    legal_basis: str = ""
    tariff: str | None = None
    sheet: date | None = None
    index: str | None = None
    waived: str | None = None  # the reason that the waiver gives
    subject: str = field(default="", compare=False)
    needs: str = ""  # this and `details` are as in `Problem`
    details: Mapping[str, str] = field(default_factory=dict, compare=False)

    def __str__(self) -> str:
        parts = [f"{self.location}:"] if self.location.file else []
        label = _LABELS[self.severity if self.waived is None else "waived"]
        parts += [f"{_(label)} [{self.name}]:"]
        parts += [
            self.message,
            self.cure if self.waived is None else _("Reason: {waived}", waived=self.waived),
        ]
        parts += [f"({self.legal_basis})"] if self.legal_basis else []
        return printable(" ".join(parts))
