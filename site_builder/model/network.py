"""What a utility publishes about its network (AVBFernwärmeV § 1a(2), FFVAV § 5(3)).

A release stores these types, so a new field needs a default.
"""

from dataclasses import dataclass, replace

from site_builder.model.amounts import Amount
from site_builder.model.rounding import Rounding


@dataclass(frozen=True)
class Fuel:
    name: str
    percent: Amount


@dataclass(frozen=True)
class Network:
    """If two of heat fed in, heat delivered and losses are stated, loading fills in the third."""

    year: int | None = None
    losses_mwh: Amount | None = None
    primary_energy_factor: Amount | None = None
    renewable_percent: Amount | None = None
    fed_in_mwh: Amount | None = None
    delivered_mwh: Amount | None = None
    co2_g_per_kwh: Amount | None = None
    fuel_mix: tuple[Fuel, ...] = ()
    # Only the table for the comparison site has these.
    name: str = ""
    state: str = ""
    town: str = ""
    capacity_mw: Amount | None = None
    chp_percent: Amount | None = None

    @property
    def losses_percent(self) -> Amount | None:
        """The losses as a share of the heat fed in, to one place."""
        if not (self.losses_mwh and self.fed_in_mwh and self.fed_in_mwh.value):
            return None
        return Rounding(1).apply(self.losses_mwh.value * 100 / self.fed_in_mwh.value)

    @property
    def has_figures(self) -> bool:
        """Whether a page has anything to show."""
        shown = replace(self, name="", state="", town="", capacity_mw=None, chp_percent=None)
        return shown != Network(self.year)
