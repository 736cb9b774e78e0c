"""A published series of index values, prices, wages or levies."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from site_builder.model.amounts import Amount
from site_builder.model.periods import Period, PeriodKind
from site_builder.model.problems import Location, unrecorded_location
from site_builder.model.waiver import Waiver

_GENESIS = "https://genesis.destatis.de/datenbank/online"
_DESTATIS = re.compile(r"statistische\w* bundesamt|destatis|federal statistical office", re.I)


def genesis_link(number: str) -> str:
    """Return the address of a table or statistic in GENESIS-Online, or else of the database."""
    if re.fullmatch(r"[0-9]{5}-[0-9]{4}", number):
        return f"{_GENESIS}/table/{number}"
    return f"{_GENESIS}/statistic/{number}" if re.fullmatch(r"[0-9]{5}", number) else _GENESIS


@dataclass(frozen=True, slots=True)
class Source:
    publisher: str = ""
    table: str = ""
    code: str = ""
    url: str = ""
    series: str = ""  # the label in the download, where the code does not name one series
    variable: str = ""  # the GENESIS classifying variable that the code belongs to

    @property
    def is_destatis(self) -> bool:
        return bool(_DESTATIS.search(f"{self.publisher} {self.url}"))

    @property
    def link(self) -> str:
        """The stated address. The licence of Destatis asks for one, so its data always has one."""
        return self.url or (genesis_link(self.table) if self.is_destatis else "")


@dataclass(frozen=True, slots=True)
class Observation:
    """One value of an index. The period of a `valid_from` entry is its first day."""

    period: Period
    amount: Amount
    retrieved: date | None = None
    provisional: bool = False
    location: Location = unrecorded_location()


@dataclass(frozen=True)
class Series:
    """The values of an index, product or base: either `values` or `valid_from`, in date order."""

    location: Location
    values: Mapping[Period, Observation] = field(default_factory=dict)
    valid_from: tuple[Observation, ...] = ()
    known_until: date | None = None

    @property
    def observations(self) -> tuple[Observation, ...]:
        return self.valid_from or tuple(self.values.values())

    @cached_property
    def by_kind(self) -> Mapping[PeriodKind, list[Observation]]:
        """Group the `values` by kind of period, such as days or months."""
        kinds: dict[PeriodKind, list[Observation]] = {}
        for period, observation in self.values.items():
            kinds.setdefault(period.kind, []).append(observation)
        return kinds


@dataclass(frozen=True)
class IndexBase:
    """A base year, in force from `start`. `factor` converts values of the previous base to it."""

    year: int
    start: date | None
    factor: Amount | None
    series: Series


@dataclass(frozen=True)
class Index:
    """An index file. It has exactly one of `series`, `products` and `bases` (oldest first)."""

    id: str
    name: str
    location: Location
    unit: str = ""
    base: int | None = None
    description: str = ""
    source: Source = field(default_factory=Source)
    series: Series | None = None
    products: Mapping[str, Series] = field(default_factory=dict)
    bases: tuple[IndexBase, ...] = ()
    withhold_quotes: bool = False
    waivers: tuple[Waiver, ...] = ()

    def base_in_force(self, day: date) -> IndexBase:
        started = [base for base in self.bases if base.start is None or base.start <= day]
        return started[-1] if started else self.bases[0]

    def all_series(self) -> dict[str, Series]:
        """Return the series by product name or base year. A single series has the key ""."""
        if self.series:
            return {"": self.series}
        return dict(self.products) or {str(base.year): base.series for base in self.bases}

    def series_of(self, base: int | None, product: str) -> Series | None:
        return self.all_series().get(str(base) if self.bases else product)

    @property
    def has_daily_quotes(self) -> bool:
        return any("day" in series.by_kind for series in self.all_series().values())
