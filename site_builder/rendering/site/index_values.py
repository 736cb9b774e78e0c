"""The values of an index that the site may show, and their charts."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from site_builder.model.amounts import Amount
from site_builder.model.index import Index, Observation, Series
from site_builder.model.periods import ONE_DAY, Period, add_months
from site_builder.rendering.charts.timeline import Level, Trace
from site_builder.rendering.site.index_usage import UsedValue
from site_builder.sheets import german

_MONTHS_OF_CONTEXT = 12
_MAX_TABLE_ROWS = 24


@dataclass(frozen=True)
class ShownSeries:
    """The values of one product or base year, in date order."""

    product: str
    base: int | None
    observations: list[Observation]
    in_force: bool  # each value holds until the next, as a wage or a levy does

    def traces(self, until: date) -> list[Trace]:
        if self.in_force:
            ends = [*(later.period.first - ONE_DAY for later in self.observations[1:]), until]
            pairs = zip(self.observations, ends, strict=True)
            return [Trace([Level(Period(o.period.first, end), o.amount) for o, end in pairs])]
        kinds: dict[str, list[Level]] = {}
        for value in self.observations:
            kinds.setdefault(value.period.kind, []).append(Level(value.period, value.amount))
        return [Trace(levels, kind not in ("day", "month")) for kind, levels in kinds.items()]

    def tables(self) -> list[tuple[str, list[Observation]]]:
        """Titled tables, newest first: a long series by year, and daily quotes by month."""
        if len(self.observations) <= _MAX_TABLE_ROWS:
            return [("", self.observations[::-1])]

        def table_key(value: Observation) -> tuple[int, int]:
            daily = value.period.kind == "day" and not self.in_force
            return value.period.first.year, value.period.first.month if daily else 13

        return [
            (german.month(date(year, month, 1)) if month <= 12 else str(year), list(members))
            for (year, month), members in groupby(
                sorted(self.observations, key=table_key)[::-1], table_key
            )
        ]


def shown_series(index: Index, used: Sequence[UsedValue]) -> list[ShownSeries]:
    """The series that sheets use, unless a series would only repeat the used values."""
    stated: dict[str, set[tuple[Period, Amount]]] = {}
    for value in used:
        name = str(value.base) if index.bases else value.product
        stated.setdefault(name, set()).add((value.period, value.amount))
    found = []
    for name, series in index.all_series().items():
        if name not in stated:
            continue
        observations = _with_context(series, {period for period, _ in stated[name]})
        in_force = bool(series.valid_from)
        if any(in_force or (o.period, o.amount) not in stated[name] for o in observations):
            product, base = ("", int(name)) if index.bases else (name, index.base)
            found.append(ShownSeries(product, base, observations, in_force))
    return found


def _with_context(series: Series, periods: set[Period]) -> list[Observation]:
    """The values from a year before the periods to their end. Later ones may betray a draft."""
    last = max(period.last for period in periods)
    first = add_months(min(period.first for period in periods), -_MONTHS_OF_CONTEXT)
    if series.valid_from:
        begun = [value for value in series.valid_from if value.period.first <= last]
        return begun[max(sum(value.period.first <= first for value in begun) - 1, 0) :]
    months = {(m.first.year, m.first.month) for period in periods for m in period.months()}

    def is_shown(period: Period) -> bool:
        averaged = period.days > 1 or (period.first.year, period.first.month) in months
        return averaged and first <= period.first and period.last <= last

    return [value for period, value in series.values.items() if is_shown(period)]
