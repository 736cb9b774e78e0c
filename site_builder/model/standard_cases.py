"""The three customers by which the trade compares prices, and what a tariff assumes for each."""

from dataclasses import dataclass

from site_builder.model.amounts import Amount
from site_builder.model.units import Measure

# The load in kW, and the kWh of a year.
STANDARD_CASES = {
    "Einfamilienhaus": (15, 27_000),
    "Mehrfamilienhaus": (160, 288_000),
    "Gewerbe": (600, 1_080_000),
}


@dataclass(frozen=True)
class CaseSettings:
    """A choice is a price with its variant, or with None for an optional price that is taken."""

    name: str
    quantities: tuple[tuple[Measure, Amount], ...] = ()
    choices: tuple[tuple[str, str | None], ...] = ()
