"""The gross prices of one day, as shown at the top of the tariff page and on the start page."""

from dataclasses import dataclass, replace
from datetime import date

from site_builder.model.amounts import Amount
from site_builder.model.units import PER_KWH, PERCENT, is_per_energy
from site_builder.pricing.billing.per_kwh import periods_per_kwh, totals_per_kwh
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.results import PriceValue, vat_rates_of
from site_builder.rendering.site.views import Edition, TariffView
from site_builder.sheets import german, labels, totals
from site_builder.sheets.arithmetic import shown_rows
from site_builder.sheets.change_sentences import amount_or_discount
from site_builder.sheets.postponements import postponement_sentences
from site_builder.sheets.price_notes import price_notes
from site_builder.timeline.adjustments import earliest


@dataclass(frozen=True)
class BoardRow:
    """One row of the board. `coming` words the next price that the sheet states."""

    label: str
    net: Amount
    gross: Amount
    unit: str
    details: tuple[str, ...] = ()
    coming: str = ""
    mark: str = ""  # says if the price is provisional; `details` says so too


@dataclass(frozen=True)
class BoardPrice:
    """One price with a row for each of its variants."""

    name: str
    quotes: tuple[BoardRow, ...]
    details: tuple[str, ...] = ()
    markdown: str = ""
    is_total: bool = False
    in_total: bool = False  # the total per kWh, if there is one, takes it into account


@dataclass(frozen=True)
class Board:
    """The prices from `first` to `last`. `changed` names those changed since the sheet's date."""

    first: date
    last: date | None
    billed: tuple[BoardPrice, ...]
    others: tuple[BoardPrice, ...]
    vat_rates: tuple[Amount, ...]
    changed: tuple[str, ...]
    notes: tuple[str, ...] = ()
    postponements: tuple[str, ...] = ()


def price_board(view: TariffView, edition: Edition, today: date) -> Board:
    """The sheet's prices today, or on the nearest day on which the sheet holds."""
    figures, end = edition.figures, view.last_day(edition)
    day = view.nearest_day(edition, today)
    in_force = [period for period in figures.stretches if period.holds_on(day)]
    in_force.sort(key=lambda period: not is_per_energy(period.values[0].unit))
    rates = vat_rates_of(figures.values_on(day))
    billed = _total_per_kwh(figures, day, end)
    others: list[BoardPrice] = []
    summed = totals_per_kwh(figures.values_on(day))
    in_total = {value.id for total in summed for value in total.values}
    for period in in_force:
        coming = view.next_period(edition, period.price, day)
        offer = _board_price(period, coming, with_vat=len(rates) > 1)
        offer = replace(offer, in_total=period.price in in_total)
        charged = any(v.billing.billed == "true" or v.billing.left_out for v in period.values)
        (billed if charged else others).append(offer)
    last = earliest(end, *(period.last for period in in_force))
    return Board(
        first=max((period.first for period in in_force), default=edition.stand),
        last=None if edition.is_void else view.known(last),
        billed=tuple(billed or others),
        others=tuple(others if billed else ()),
        vat_rates=tuple(rates),
        changed=tuple(period.values[0].name for period in in_force if period.first > edition.stand),
        notes=tuple(price_notes(figures, figures.values_on(day), totals.totals_on(figures, day))),
        postponements=tuple(
            postponement_sentences(replace(edition.as_postponed_today or figures, until=end))
        ),
    )


def _total_per_kwh(figures: Figures, day: date, end: date | None) -> list[BoardPrice]:
    found = totals.totals_on(figures, day)
    starts = (first for first, _ in periods_per_kwh(figures) if day < first <= (end or first))
    later = totals.totals_on(figures, following) if (following := next(starts, None)) else []

    def coming(total: totals.Total) -> str:
        same = (t for t in later if t.label == total.label and t.gross != total.gross)
        if (changed := next(same, None)) is None:
            return ""
        figure = f"ab {german.short_day(changed.first)}: {german.number(changed.gross)}"
        return german.with_note(figure, changed.mark)

    quotes = tuple(
        BoardRow(t.label, t.net, t.gross, PER_KWH, tuple(t.mark.split()), coming(t), t.mark)
        for t in found
    )
    parts = tuple(dict.fromkeys(total.parts for total in found))
    return [BoardPrice(totals.NAME, quotes, parts, is_total=True)] if found else []


def _board_price(period: PricePeriod, coming: PricePeriod | None, with_vat: bool) -> BoardPrice:
    values = period.values
    facts = [_conditions(value, with_vat) for value in values]
    common = [fact for fact in facts[0] if all(fact in own for own in facts)]
    quotes = []
    for value, own in zip(values, facts, strict=True):
        row = shown_rows(value)[0]
        label = labels.variant(value, values)
        details = (labels.band_note(value, values), *(fact for fact in own if fact not in common))
        shown = tuple(detail for detail in details if detail and detail != label)
        quotes.append(
            BoardRow(
                label,
                row.net,
                row.gross,
                row.unit,
                shown,
                _coming_price(value, coming),
                labels.provisional(value),
            )
        )
    banding = labels.banding(values[0]) if len(values) > 1 else ""
    same_description = len({value.description for value in values}) == 1
    shared = tuple(filter(None, (banding, *common)))
    return BoardPrice(
        values[0].name, tuple(quotes), shared, values[0].description if same_description else ""
    )


def _conditions(value: PriceValue, with_vat: bool) -> list[str]:
    rate = value.vat_percent
    vat = f"mit {german.percent(rate)} USt." if rate.value else "ohne USt."
    return [
        *labels.conditions(value),
        *labels.marks(value),
        *([vat] if with_vat and not value.is_percentage else []),
    ]


def _coming_price(value: PriceValue, period: PricePeriod | None) -> str:
    if period is None:
        return ""
    now = shown_rows(value)[0]
    later = next((later for later in period.values if later.variant == value.variant), value)
    row = shown_rows(later)[0]
    if (row.gross, row.unit) == (now.gross, now.unit):
        return ""
    price = amount_or_discount(row.gross, "" if row.unit == now.unit else row.unit)
    return german.with_note(
        f"ab {german.short_day(period.first)}: {price}", labels.provisional(later)
    )


@dataclass(frozen=True)
class Teaser:
    """A price on the start page: one line, with a range if it has variants."""

    name: str
    figure: str
    unit: str
    detail: str = ""


def teasers(board: Board) -> tuple[Teaser, ...]:
    """The start page's lines for a board. A total per kWh is shown instead of its parts."""
    has_total = any(offer.is_total for offer in board.billed)
    return tuple(
        teaser
        for offer in board.billed
        if offer.is_total or not (has_total and offer.quotes[0].unit == PER_KWH)
        for teaser in _teasers(offer)
    )


def _teasers(offer: BoardPrice) -> list[Teaser]:
    by_unit: dict[str, list[BoardRow]] = {}
    for quote in offer.quotes:
        by_unit.setdefault(quote.unit, []).append(quote)
    found = []
    for unit, members in by_unit.items():
        prices = sorted({quote.gross for quote in members}, key=lambda gross: gross.value)
        figure = "–".join(dict.fromkeys(map(german.number, (prices[0], prices[-1]))))
        which = " bis ".join(dict.fromkeys((members[0].label, members[-1].label)))
        mark = max(quote.mark for quote in members)
        acts_on = offer.details[0] if unit == PERCENT and offer.details else ""
        if acts_on and offer.in_total:
            acts_on += f", im {totals.NAME} schon berücksichtigt"
        detail = german.with_note(which if len(by_unit) > 1 else acts_on, mark)
        found.append(Teaser(offer.name, figure, german.unit(unit), detail))
    return found
