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
_LONGEST_TABLE = 24


@dataclass(frozen=True)
class ShownSeries:
    """`observations` are in date order."""

    product: str
    base: int | None
    observations: list[Observation]
    in_force: bool  # each holds until the next

    def traces(self, until: date) -> list[Trace]:
        if self.in_force:
            ends = [*(each.period.first - ONE_DAY for each in self.observations[1:]), until]
            pairs = zip(self.observations, ends, strict=True)
            return [Trace([Level(Period(o.period.first, end), o.amount) for o, end in pairs])]
        kinds: dict[str, list[Level]] = {}
        for each in self.observations:
            kinds.setdefault(each.period.kind, []).append(Level(each.period, each.amount))
        return [Trace(levels, kind not in ("day", "month")) for kind, levels in kinds.items()]

    def tables(self) -> list[tuple[str, list[Observation]]]:
        """Newest first. A long series is cut into years, and daily quotes into months."""
        if len(self.observations) <= _LONGEST_TABLE:
            return [("", self.observations[::-1])]

        def part(each: Observation) -> tuple[int, int]:
            daily = each.period.kind == "day" and not self.in_force
            return each.period.first.year, each.period.first.month if daily else 13

        return [
            (german.month(date(year, month, 1)) if month <= 12 else str(year), list(members))
            for (year, month), members in groupby(sorted(self.observations, key=part)[::-1], part)
        ]


def is_withheld(index: Index, by_site: bool) -> bool:
    """The site's setting is about daily quotes, so it leaves official monthly indices alone."""
    return index.withhold_quotes or (by_site and index.has_daily_quotes)


def shown_series(index: Index, used: Sequence[UsedValue]) -> list[ShownSeries]:
    """Only products and bases that sheets use, and only if they have more than the used values."""
    stated: dict[str, set[tuple[Period, Amount]]] = {}
    for value in used:
        name = str(value.base) if index.bases else value.product
        stated.setdefault(name, set()).add((value.period, value.amount))
    found = []
    for name, series in index.all_series().items():
        if name not in stated:
            continue
        observations = _around(series, {period for period, _ in stated[name]})
        in_force = bool(series.valid_from)
        if any(in_force or (o.period, o.amount) not in stated[name] for o in observations):
            product, base = ("", int(name)) if index.bases else (name, index.base)
            found.append(ShownSeries(product, base, observations, in_force))
    return found


def _around(series: Series, periods: set[Period]) -> list[Observation]:
    """Nothing later than the sheets use, as that may be what a draft is made from."""
    last = max(period.last for period in periods)
    first = add_months(min(period.first for period in periods), -_MONTHS_OF_CONTEXT)
    if series.valid_from:
        begun = [each for each in series.valid_from if each.period.first <= last]
        return begun[max(sum(each.period.first <= first for each in begun) - 1, 0) :]
    months = {(m.first.year, m.first.month) for period in periods for m in period.months()}

    def is_shown(period: Period) -> bool:
        averaged = period.days > 1 or (period.first.year, period.first.month) in months
        return averaged and first <= period.first and period.last <= last

    return [each for period, each in series.values.items() if is_shown(period)]
