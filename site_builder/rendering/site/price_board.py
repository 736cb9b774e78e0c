"""The gross prices of one day, as the tariff page and the start page lead with them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from site_builder.model.amounts import Amount
from site_builder.model.units import is_per_energy
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.results import PriceValue
from site_builder.rendering.site.views import Edition, TariffView
from site_builder.sheets import german, labels, totals
from site_builder.sheets.arithmetic import PER_KWH, shown_rows


@dataclass(frozen=True)
class Quote:
    """A price, or one variant of it. `coming` is the next price that the sheet states."""

    label: str
    net: Amount
    gross: Amount
    unit: str
    details: tuple[str, ...] = ()
    coming: str = ""


@dataclass(frozen=True)
class Offer:
    name: str
    quotes: tuple[Quote, ...]
    details: tuple[str, ...] = ()
    markdown: str = ""
    is_total: bool = False


@dataclass(frozen=True)
class Board:
    """The prices hold from `first` to `last`; `changed` names those new since the sheet's date."""

    first: date
    last: date | None
    billed: tuple[Offer, ...]
    others: tuple[Offer, ...]
    vat_rates: tuple[Amount, ...]
    changed: tuple[str, ...]


def price_board(view: TariffView, edition: Edition, today: date) -> Board:
    """For today, or else for the day nearest to it on which the sheet holds."""
    figures, end = edition.figures, view.last_day(edition)
    day = view.nearest_day(edition, today)
    holding = [period for period in figures.stretches if period.holds_on(day)]
    holding.sort(key=lambda period: not is_per_energy(period.values[0].unit))
    rates = sorted({v.vat_percent for s in holding for v in s.values}, key=lambda r: r.value)
    # What the sheet announces is void once a later sheet speaks for that day.
    void = next((each.stand for each in view.published if each.stand > edition.stand), date.max)
    billed = _total(figures, day)
    others: list[Offer] = []
    for period in holding:
        coming = (s for s in figures.stretches if s.price == period.price and day < s.first < void)
        offer = _offer(period, next(coming, None), with_vat=len(rates) > 1)
        charged = any(value.billing.billed == "true" for value in period.values)
        (billed if charged else others).append(offer)
    return Board(
        first=max((period.first for period in holding), default=edition.stand),
        last=min(filter(None, (end, *(period.last for period in holding))), default=None),
        billed=tuple(billed or others),
        others=tuple(others if billed else ()),
        vat_rates=tuple(rates),
        changed=tuple(s.values[0].name for s in holding if s.first > edition.stand),
    )


def _total(figures: Figures, day: date) -> list[Offer]:
    found = totals.totals_per_kwh(replace(figures, stand=day, lists_periods=False))
    quotes = tuple(Quote(each.label, each.net, each.gross, PER_KWH) for each in found)
    parts = tuple(dict.fromkeys(each.parts for each in found))
    return [Offer(totals.NAME, quotes, parts, is_total=True)] if found else []


def _offer(period: PricePeriod, coming: PricePeriod | None, with_vat: bool) -> Offer:
    values = period.values
    facts = [_facts(value, with_vat) for value in values]
    common = [fact for fact in facts[0] if all(fact in own for own in facts)]
    quotes = []
    for value, own in zip(values, facts, strict=True):
        row = shown_rows(value)[0]
        label = labels.variant(value, values)
        details = (labels.band(value, values), *(fact for fact in own if fact not in common))
        shown = tuple(detail for detail in details if detail and detail != label)
        quotes.append(Quote(label, row.net, row.gross, row.unit, shown, _coming(value, coming)))
    banding = labels.banding(values[0]) if len(values) > 1 else ""
    alike = len({value.description for value in values}) == 1
    shared = tuple(filter(None, (banding, *common)))
    return Offer(values[0].name, tuple(quotes), shared, values[0].description if alike else "")


def _facts(value: PriceValue, with_vat: bool) -> list[str]:
    rate = value.vat_percent
    vat = f"mit {german.percent(rate)} USt." if rate.value else "ohne USt."
    return [*labels.conditions(value), *([vat] if with_vat else [])]


def _coming(value: PriceValue, period: PricePeriod | None) -> str:
    if period is None:
        return ""
    now = shown_rows(value)[0]
    same = (shown_rows(each)[0] for each in period.values if each.variant == value.variant)
    if (row := next(same, now)) == now:
        return ""
    price = german.with_unit(row.gross, "" if row.unit == now.unit else row.unit)
    return f"ab {german.short_day(period.first)}: {price}"


@dataclass(frozen=True)
class Teaser:
    """One line for a price, however many variants it has."""

    name: str
    figure: str
    unit: str
    detail: str = ""


def teasers(board: Board) -> tuple[Teaser, ...]:
    """The total of a kWh stands for its parts."""
    has_total = any(offer.is_total for offer in board.billed)
    return tuple(
        teaser
        for offer in board.billed
        if offer.is_total or not (has_total and offer.quotes[0].unit == PER_KWH)
        for teaser in _teasers(offer.name, offer.quotes)
    )


def _teasers(name: str, quotes: Sequence[Quote]) -> list[Teaser]:
    by_unit: dict[str, list[Quote]] = {}
    for quote in quotes:
        by_unit.setdefault(quote.unit, []).append(quote)
    found = []
    for unit, members in by_unit.items():
        prices = sorted({quote.gross for quote in members}, key=lambda gross: gross.value)
        figure = "–".join(dict.fromkeys(map(german.number, (prices[0], prices[-1]))))
        which = " bis ".join(dict.fromkeys((members[0].label, members[-1].label)))
        found.append(Teaser(name, figure, german.unit(unit), which if len(by_unit) > 1 else ""))
    return found
