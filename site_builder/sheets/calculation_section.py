"""The section that works out each price."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from site_builder.model.addresses import slug
from site_builder.model.periods import Period
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.sheets import german, labels, pro_rata, totals
from site_builder.sheets.derivation import Case, Derivation, alike, scope_of
from site_builder.sheets.document import Block, Paragraph, Section, WorkedRow, Working
from site_builder.sheets.fuel_share import weight_sentence

_HOW_TO_READ = (
    "Sie können jede Zeile mit dem Taschenrechner nachrechnen. Gerundet wird nur, wo es "
    "dabeisteht oder ein Pfeil (→) es zeigt; ohne weitere Angabe kaufmännisch. "
    "Das Zeichen ≈ heißt: Ein Wert ist nur für die Anzeige gekürzt."
)


def calculation_section(
    figures: Figures, with_periods: bool, explained_changes: Collection[str]
) -> Section | None:
    """The fuel weight of a price in `explained_changes` is printed there, beside its share."""
    parts = []
    for number, (price, price_periods) in enumerate(figures.by_price().items(), 1):
        anchor = f"rechnung-{number}-{slug(price)}"
        blocks: list[Block] = []
        for part, (scope, own) in enumerate(derivations(price_periods, with_periods), 1):
            blocks += [Section(f"{anchor}-{part}", scope, tuple(own))] if scope else own
        first = price_periods[0].values[0]
        if blocks and price not in explained_changes and (weight := weight_sentence(first)):
            blocks.append(Paragraph(weight, small=True))
        if figures.lists_periods and pro_rata.is_pro_rated(price_periods):
            blocks.append(_shares(price_periods))
        if blocks:
            title = f"{first.reference}: {first.name}" if first.reference else first.name
            parts.append(Section(anchor, title, tuple(blocks), _adjusted(price_periods)))
    if found := totals.totals_per_kwh(figures):
        by_period = len({total.first for total in found}) > 1
        rows = []
        for total in found:
            when = german.days(total.first, total.last) if by_period else ""
            label = german.with_note(when, total.label) or "brutto"
            rows.append(replace(total.working, label=german.with_note(label, total.working.label)))
        parts.append(
            Section(
                "rechnung-gesamt", totals.NAME, (Working(tuple(rows)),), totals.common_parts(found)
            )
        )
    if not parts:
        return None
    return Section(
        "rechnung", "So werden die Preise berechnet", (Paragraph(_HOW_TO_READ, small=True), *parts)
    )


def _adjusted(price_periods: Sequence[PricePeriod]) -> str:
    days = {value.since for price_period in price_periods for value in price_period.values}
    since = days.pop() if len(days) == 1 else None
    return f"gültig ab {german.day(since)}" if since and len(price_periods) == 1 else ""


def derivations(
    price_periods: Sequence[PricePeriod], with_periods: bool
) -> list[tuple[str, list[Block]]]:
    """Each with the variants or periods that it is for; that is empty if it is for all.

    Variants share their lines within a period; without variants, the periods share theirs.
    """
    by_period = [
        [
            Case(labels.variant(v, each.values), v, v.calculation)
            for v in each.values
            if v.calculation
        ]
        for each in price_periods
    ]
    groups = []
    if all(
        value.variant is None for price_period in price_periods for value in price_period.values
    ):
        dated = [
            replace(
                case, label=german.days(s.first, s.last), period=Period(s.first, s.last or s.first)
            )
            for s, cases in zip(price_periods, by_period, strict=True)
            for case in cases
        ]
        groups = [(scope_of(g) if len(g) < len(price_periods) else "", g) for g in alike(dated)]
    else:
        runs = _joined_across_vat(price_periods, by_period)
        for price_period, cases in runs:
            when = german.days(price_period.first, price_period.last) if len(runs) > 1 else ""
            for group in alike(cases):
                which = scope_of(group) if len(group) < len(price_period.values) else ""
                groups.append((german.with_note(when, which), group))
    return [(scope, Derivation(group).blocks(with_periods)) for scope, group in groups]


def _joined_across_vat(
    price_periods: Sequence[PricePeriod], by_period: Sequence[list[Case]]
) -> list[tuple[PricePeriod, list[Case]]]:
    """A period that only changes the VAT adds gross lines, not a second derivation."""
    runs: list[tuple[PricePeriod, list[Case]]] = []
    for price_period, cases in zip(price_periods, by_period, strict=True):
        nets = [(case.label, case.calculation, case.value.rules) for case in cases]
        if runs and nets == [(c.label, c.calculation, c.value.rules) for c in runs[-1][1]]:
            start, earlier = runs.pop()
            pairs = zip(earlier, cases, strict=True)
            cases = [replace(old, taxed_anew=(*old.taxed_anew, new.value)) for old, new in pairs]
            price_period = replace(start, last=price_period.last)
        runs.append((price_period, cases))
    return runs


def _shares(price_periods: Sequence[PricePeriod]) -> Working:
    rows = []
    for periods in pro_rata.by_variant(price_periods):
        named = [
            (german.days(s.first, s.last), pro_rata.share_of(s, value)) for s, value in periods
        ]
        if len(periods) > 1:
            named.append(("Summe", pro_rata.total_of(periods)))
        price_period, value = periods[0]
        variant = f"{labels.variant(value, price_period.values)}, " if value.variant else ""
        for label, share in named:
            rows.append(WorkedRow(share.net_lines, variant + label, begins_case=True))
            rows.append(WorkedRow(share.gross_lines, "brutto"))
    return Working(tuple(rows), "Anteil des Jahrespreises")
