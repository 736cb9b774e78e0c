"""The section that works out each price."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from site_builder.model.addresses import slug
from site_builder.pricing.figures import Figures, Stretch
from site_builder.sheets import german, labels, pro_rata, totals
from site_builder.sheets.derivation import Case, Derivation, alike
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
    for number, (price, stretches) in enumerate(figures.by_price().items(), 1):
        blocks = derivations(stretches, with_periods)
        first = stretches[0].values[0]
        if blocks and price not in explained_changes and (weight := weight_sentence(first)):
            blocks.append(Paragraph(weight, small=True))
        if figures.lists_periods and pro_rata.is_pro_rated(stretches):
            blocks.append(_shares(stretches))
        if blocks:
            title = f"{first.reference}: {first.name}" if first.reference else first.name
            anchor = f"rechnung-{number}-{slug(price)}"
            parts.append(Section(anchor, title, tuple(blocks), _adjusted(stretches)))
    if found := totals.totals_per_kwh(figures):
        by_period = len({total.first for total in found}) > 1
        rows = []
        for total in found:
            when = german.days(total.first, total.last) if by_period else ""
            label = ", ".join(filter(None, (when, total.label))) or "brutto"
            rows.append(replace(total.working, label=label))
        parts.append(
            Section("rechnung-gesamt", totals.NAME, (Working(tuple(rows)),), found[0].parts)
        )
    if not parts:
        return None
    return Section(
        "rechnung", "So werden die Preise berechnet", (Paragraph(_HOW_TO_READ, small=True), *parts)
    )


def _adjusted(stretches: Sequence[Stretch]) -> str:
    days = {value.since for stretch in stretches for value in stretch.values}
    since = days.pop() if len(days) == 1 else None
    return f"gültig ab {german.day(since)}" if since and len(stretches) == 1 else ""


def derivations(stretches: Sequence[Stretch], with_periods: bool = False) -> list[Block]:
    """Variants share their lines within a period; without variants, the periods share theirs."""
    cases = [
        (stretch, Case(labels.variant(value, stretch.values), value, value.calculation))
        for stretch in stretches
        for value in stretch.values
        if value.calculation
    ]
    if all(case.value.variant is None for _, case in cases):
        dated = [replace(case, label=german.days(s.first, s.last)) for s, case in cases]
        groups = [("", group) for group in alike(dated)]
        partial = len(groups) > 1 or len(cases) < len(stretches)
    else:
        groups = [
            (german.days(stretch.first, stretch.last) if len(stretches) > 1 else "", group)
            for stretch in stretches
            for group in alike([case for owner, case in cases if owner is stretch])
        ]
        partial = len(groups) > len(stretches) or len(cases) < sum(len(s.values) for s in stretches)
    blocks: list[Block] = []
    for when, group in groups:
        formula, *rest = Derivation(group).blocks(with_periods)
        scope = ", ".join(
            filter(None, (when, german.listing(c.label for c in group) if partial else ""))
        )
        if scope and isinstance(formula, Working):
            formula = replace(formula, caption=f"Formel für {scope}")
        blocks += [formula, *rest]
    return blocks


def _shares(stretches: Sequence[Stretch]) -> Working:
    rows = []
    for periods in pro_rata.by_variant(stretches):
        named = [
            (german.days(s.first, s.last), pro_rata.share_of(s, value)) for s, value in periods
        ]
        if len(periods) > 1:
            named.append(("Summe", pro_rata.total_of(periods)))
        stretch, value = periods[0]
        variant = f"{labels.variant(value, stretch.values)}, " if value.variant else ""
        for label, share in named:
            rows.append(WorkedRow(share.net_lines, variant + label, begins_case=True))
            rows.append(WorkedRow(share.gross_lines, "brutto"))
    return Working(tuple(rows), "Anteil des Jahrespreises")
