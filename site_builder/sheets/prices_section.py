"""The section that every sheet begins with: its prices, arranged by its layout."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby

from site_builder.model.amounts import Amount
from site_builder.model.tariff import Layout
from site_builder.model.units import is_per_energy, meaning
from site_builder.pricing.billing.yearly import yearly_shares
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.results import vat_rates_of
from site_builder.pricing.vat import vat_factor
from site_builder.sheets import german, labels, price_notes, totals
from site_builder.sheets.document import Block, Paragraph, Prose, Section, Table
from site_builder.sheets.postponements import postponement_sentences
from site_builder.sheets.price_tables import PriceTables

PricePeriods = list[PricePeriod]  # of one price, in date order


def vat_rates(figures: Figures) -> str:
    """The sheet's VAT rates, as in `19 %`. The space is a plain one, so that a search finds it."""
    valid = (s for s in figures.stretches if s.first <= (figures.until or s.first))
    rates = vat_rates_of(value for period in valid for value in period.values)
    return german.listing(f"{german.number(rate)} %" for rate in rates if rate.value) or "keine"


def prices_section(figures: Figures, layout: Layout, notes: Sequence[str]) -> Section:
    blocks = _ARRANGEMENTS[layout](figures, list(figures.by_price().values()))
    blocks += map(Paragraph, postponement_sentences(figures))
    vat = _vat_sentence(figures) + _agreed_gross_sentence(figures)
    by_price = (yearly_shares(figures, periods) for periods in figures.by_price().values())
    shares = (variant for variants in by_price for variant in variants.values())
    small_print = price_notes.price_notes(
        figures, figures.all_values(), totals.sheet_totals(figures), shares
    )
    blocks.append(Paragraph(" ".join([vat, *small_print]), small=True))
    return Section("preise", "Preise", (*blocks, *map(Prose, filter(None, notes))))


def _vat_sentence(figures: Figures) -> str:
    rates = vat_rates_of(figures.all_values()) or [Amount.exact(0)]
    if len(rates) > 1:
        return "Die Bruttopreise enthalten die jeweils angegebene Umsatzsteuer (USt.)."
    if not (rate := rates.pop()).value:
        return "Auf diese Preise fällt keine Umsatzsteuer an."
    factor = german.number(Amount.exact(vat_factor(rate), 2))
    share = german.percent(rate)
    if all(value.agreed_gross for value in figures.all_values()):
        return f"Die Bruttopreise enthalten {share} Umsatzsteuer."
    return f"Die Bruttopreise enthalten {share} Umsatzsteuer (netto × {factor}, gerundet)."


def _agreed_gross_sentence(figures: Figures) -> str:
    names = [
        value.name
        if all(v.agreed_gross for v in period.values)
        else labels.full_name(value, period.values)
        for period in figures.stretches
        for value in period.values
        if value.agreed_gross
    ]
    if not names:
        return ""
    return (
        f" {german.listing(names)}: Vereinbart ist der Bruttopreis. Er bleibt gleich, wenn sich "
        "die Umsatzsteuer ändert; der Nettopreis ist aus ihm errechnet."
    )


def _for_energy(price: PricePeriods) -> bool:
    return any(is_per_energy(value.unit) for value in price[0].values)


def _tables(figures: Figures, prices: list[PricePeriods], by_period: bool = False) -> list[Block]:
    """Put each price in the table that suits it, and the total after the last price per kWh."""
    tables = PriceTables(figures)
    found = totals.sheet_totals(figures) if any(map(_for_energy, prices)) else []
    last_for_energy = next(filter(_for_energy, reversed(prices)), None)
    parts: list[Table] = []
    for price in prices:
        changes = len(price) > 1
        if changes and tables.fits_side_by_side(price):
            parts.append(tables.before_and_after(*price))
        elif (
            changes
            or (by_period and price[0].values[0].calculation)
            or yearly_shares(figures, price)
        ):
            parts.append(tables.periods(price))
        else:
            parts.append(tables.table([tables.group(price[0])]))
        if found and price is last_for_energy:
            if any((total.first, total.last) != (figures.stand, figures.until) for total in found):
                parts.append(tables.totals_by_period(found))
            else:
                parts.append(tables.table([tables.total_group(found)]))
    return _merged(parts)


def _merged(tables: Sequence[Table]) -> list[Block]:
    """Merge neighbouring tables that have the same columns."""
    runs = (list(run) for _, run in groupby(tables, lambda table: table.head))
    return [replace(run[0], groups=tuple(g for table in run for g in table.groups)) for run in runs]


def _annex(figures: Figures, prices: list[PricePeriods]) -> list[Block]:
    return _tables(
        figures, sorted(prices, key=lambda price: (not _for_energy(price), len(price) > 1))
    )


def _annual(figures: Figures, prices: list[PricePeriods]) -> list[Block]:
    return _tables(figures, prices, by_period=True)


def _kind(price: PricePeriods) -> str:
    meant = meaning(price[0].values[0].unit)
    if price[0].values[0].is_percentage:
        return "prozent"
    if _for_energy(price) or (meant and meant.is_consumed):
        return "abhaengig"
    return "unabhaengig" if meant and meant.recurs else "weitere"


def _by_consumption(figures: Figures, prices: list[PricePeriods]) -> list[Block]:
    titles = {
        "abhaengig": "Verbrauchsabhängige Preise",
        "unabhaengig": "Verbrauchsunabhängige Preise",
        "prozent": "Aufschläge, Nachlässe und Faktoren",
        "weitere": "Weitere Entgelte",
    }
    return [
        Section(f"preise-{kind}", title, tuple(_annex(figures, members)))
        for kind, title in titles.items()
        if (members := [price for price in prices if _kind(price) == kind])
    ]


_ARRANGEMENTS: dict[Layout, Callable[[Figures, list[PricePeriods]], list[Block]]] = {
    "annex": _annex,
    "sheet": _by_consumption,
    "annual": _annual,
}
