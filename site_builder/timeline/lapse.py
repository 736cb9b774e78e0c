"""A change after a sheet's date that the sheet does not state, and that therefore ends it."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from site_builder.language import N_, _

# due: the price is adjusted, but cannot be computed yet.
Cause = Literal["begins", "changes", "ends", "due", "vat", "tariff-ended", "tariff-deleted"]
_CLAUSES: dict[Cause, str] = {
    "begins": N_("{price} begins"),
    "changes": N_("{price} changes"),
    "ends": N_("{price} no longer applies"),
    "due": N_("{price} is due to change"),
    "vat": N_("the VAT rate changes"),
}


@dataclass(frozen=True)
class Lapse:
    """For a deleted tariff, whose end is not known, `day` is that of the build."""

    day: date
    cause: Cause
    price: str = ""


def describe(cause: Cause, price: str) -> str:
    """The change of a price as a subordinate clause, such as "AP is due to change"."""
    return _(_CLAUSES[cause], price=price)
