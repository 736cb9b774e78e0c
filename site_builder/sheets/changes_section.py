"""The section that says why prices differ from those before."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from site_builder.pricing.causes import Cause, PriceChange, price_change
from site_builder.pricing.differences import percent_change
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.results import PriceValue
from site_builder.sheets import fuel_share, german, labels
from site_builder.sheets.document import Block, CauseRow, Change, Paragraph, Section

_CAUSES = {
    "clause": "Neue Formel oder neue feste Werte",
    "carried": "Fortschreibung laut Formel",
    "fixed": "Neuer Festpreis",
    "unsplit": "Formel insgesamt",
    "vat": "Umsatzsteuer",
    "rounding": "Rundung",
}
_METHOD = (
    "Für jede Ursache ist angegeben, wie viel sie zur Änderung beiträgt. Wirken Ursachen in der "
    "Formel zusammen, zählt der Durchschnitt über alle Reihenfolgen."
)


@dataclass(frozen=True)
class _ChangedVariant:
    variant: str
    value: PriceValue
    change: PriceChange


def changes_section(figures: Figures, previous: Figures | None) -> Section | None:
    changes = [
        _change(changed, _occasion(figures, previous, after))
        for before, after in _consecutive_periods(figures, previous)
        for changed in _group_by_causes(_changed_variants(before, after))
    ]
    if not changes:
        return None
    method = [_METHOD, fuel_share.METHOD if any(change.fuel for change in changes) else ""]
    blocks: list[Block] = [*changes, Paragraph(" ".join(filter(None, method)), small=True)]
    since = f"Vergleich mit dem Preisblatt vom {german.day(previous.stand)}" if previous else ""
    return Section(
        "aenderung",
        "Warum sich die Preise ändern",
        tuple(blocks),
        "" if figures.lists_periods else since,
    )


def _consecutive_periods(
    figures: Figures, previous: Figures | None
) -> Iterator[tuple[PricePeriod, PricePeriod]]:
    earlier = previous.by_price() if previous else {}
    for price, periods in figures.by_price().items():
        before = [old for old in earlier.get(price, ()) if old.first < figures.stand][-1:]
        run = [*before, *(periods if figures.lists_periods else periods[:1])]
        yield from pairwise(run)


def _changed_variants(before: PricePeriod, after: PricePeriod) -> list[_ChangedVariant]:
    old = {value.variant: value for value in before.values}
    changed = []
    for value in after.values:
        if value.variant in old and value.rows[0] != old[value.variant].rows[0]:
            change = price_change(old[value.variant], value)
            if change and (change.net.value or change.gross.value):
                changed.append(_ChangedVariant(labels.variant(value, after.values), value, change))
    return changed


def _group_by_causes(changed: list[_ChangedVariant]) -> list[list[_ChangedVariant]]:
    """Group the variants that change in the same direction and for the same causes."""
    groups: dict[object, list[_ChangedVariant]] = {}
    for variant in changed:
        causes = (c for c in variant.change.causes if c.kind != "rounding")
        named = frozenset((c.kind, c.subject and c.subject.key) for c in causes)
        groups.setdefault((named, variant.change.gross.value > 0), []).append(variant)
    return list(groups.values())


def _cause_row(cause: Cause) -> CauseRow:
    if (subject := cause.subject) is None:
        return CauseRow(_CAUSES[cause.kind], cause.net, cause.gross)
    label = subject.reading.name if subject.reading else labels.symbol_name(subject)
    if subject.kind == "year":
        label = "Jährliche Anpassung laut Formel"
    return CauseRow(label, cause.net, cause.gross, cause.fuel, subject.index)


def _occasion(figures: Figures, previous: Figures | None, period: PricePeriod) -> str:
    """Say what a change is measured from. Only a sheet that lists periods needs this."""
    if not figures.lists_periods:
        return ""
    if previous and period is figures.by_price()[period.price][0]:
        return f" im Vergleich zum Preisblatt vom {german.day(previous.stand)}"
    return f" ab {german.day(period.first)}"


def _change(changed: list[_ChangedVariant], occasion: str) -> Change:
    """Explain a change by its first variant. The fuel share is given for all, if it differs."""
    first = changed[0]
    value, change = first.value, first.change
    causes = tuple(map(_cause_row, change.causes))
    fuel = []
    if fuel_share.has_fuel(value):
        alike = len({variant.change.fuel_share for variant in changed}) == 1
        fuel = [fuel_share.share_sentence(c.change, "" if alike else c.variant) for c in changed]
        fuel = [*(fuel[:1] if alike else fuel), fuel_share.weight_sentence(value)]
    heading = value.name + occasion
    if value.variant:
        heading += f", am Beispiel „{first.variant}“" if changed[1:] else f", {first.variant}"
    return Change(
        price=value.id,
        heading=heading,
        sentence=_sentence(value, change, causes),
        unit=german.unit(value.unit),
        causes=causes,
        total=CauseRow("Änderung insgesamt", change.net, change.gross),
        fuel=tuple(filter(None, fuel)),
    )


def _sentence(value: PriceValue, change: PriceChange, causes: tuple[CauseRow, ...]) -> str:
    difference, old = change.gross.value, change.old_gross
    new = german.with_unit(value.gross, value.unit)
    if not difference:
        net = german.signed(change.net)
        return f"Der Preis bleibt bei {new} brutto; netto ändert er sich um {net}."
    relative = ""
    if old.value > 0 and (share := percent_change(old, value.gross)):
        relative = f" ({german.signed(share)}{german.NBSP}%)"
    real = [cause for cause in causes if cause.label != _CAUSES["rounding"]] or list(causes)
    main = max(real, key=lambda c: (c.gross.value * difference, c.net.value * difference))
    only = len(real) == 1
    return (
        f"Der Preis {'steigt' if difference > 0 else 'sinkt'} von {german.number(old)} auf {new} "
        f"brutto{relative}; {'Ursache' if only else 'wichtigste Ursache'}: {main.label}."
    )
