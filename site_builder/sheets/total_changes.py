"""The total price of a kWh before and after, with which the section on changes begins."""

from collections.abc import Sequence

from site_builder.model.amounts import Amount
from site_builder.model.units import PER_KWH
from site_builder.pricing.billing.per_kwh import TotalPerKwh
from site_builder.pricing.results import PriceValue
from site_builder.pricing.total_change import ALL_MONTHS, Contribution, TotalChange
from site_builder.pricing.transitions import Transition
from site_builder.sheets import change_sentences as sentences
from site_builder.sheets import german, labels, totals
from site_builder.sheets.document import (
    Block,
    CauseRow,
    Cell,
    Change,
    Paragraph,
    RowGroup,
    Table,
    TableRow,
)


def total_blocks(changes: Sequence[TotalChange], step: Transition, occasion: str) -> list[Block]:
    """Return a table of all totals if there are several, and the account of each kind of change.

    A total that is a single price gets no account here, as that price has its own.
    """
    if not any(change.has_causes for change in changes):
        figures = {german.with_unit(change.new.gross, PER_KWH) for change in changes}
        level = f"bei {figures.pop()} brutto" if len(figures) == 1 else "gleich"
        is_news = changes and not occasion  # it need not be said of every listed period
        return [Paragraph(f"Der {totals.NAME} bleibt {level}.")] if is_news else []
    groups: dict[object, list[TotalChange]] = {}
    for change in changes:
        if change.has_causes and not change.is_one_price:
            causes = frozenset(_contribution_label(part) for part in change.contributions)
            direction = (change.gross.value > 0, change.gross.value < 0)
            groups.setdefault((causes, direction), []).append(change)
    accounts = [_account(group, step, occasion) for group in groups.values()]
    return [_overview(changes, step, occasion), *accounts] if changes[1:] else [*accounts]


def total_label(change: TotalChange, step: Transition) -> str:
    """Name the variants and months that a change is for; it is empty if it is for everyone."""
    old, new = _variant_names(change.old, step.before), _variant_names(change.new, step.after)
    values = change.new.values
    season_is_named = any(v.variant and set(v.billing.season) == change.months for v in values)
    all_year = change.months == ALL_MONTHS
    names = [*new, "" if all_year or season_is_named else german.month_runs(change.months)]
    if former := [name for name in old if name not in new]:
        names.append(f"bisher {german.listing(former)}")
    return ", ".join(labels.distinct(names))


def _variant_names(total: TotalPerKwh, values: Sequence[PriceValue]) -> list[str]:
    names = (labels.variant(value, labels.variants_of(value, values)) for value in total.values)
    return labels.distinct(names)


def _overview(changes: Sequence[TotalChange], step: Transition, occasion: str) -> Table:
    rows = (
        TableRow(
            (
                Cell(total_label(change, step), "header", _marks(change)),
                Cell(german.number(change.old.gross), "number"),
                Cell(german.number(change.new.gross), "gross"),
                Cell(german.signed(change.gross), "number"),
            )
        )
        for change in changes
    )
    title = Cell(f"{totals.NAME}{occasion}, brutto in {PER_KWH}")
    head = (title, Cell("bisher", "number"), Cell("neu", "gross"), Cell("Änderung", "number"))
    return Table("list", (head,), (RowGroup(tuple(rows)),))


def _marks(change: TotalChange) -> tuple[str, ...]:
    return tuple(labels.provisional(*change.new.values, *change.old.values).split())


def _account(group: Sequence[TotalChange], step: Transition, occasion: str) -> Change:
    change = group[0]
    no_net = Amount.exact(0, change.net.places)
    rests = ((sentences.VAT, change.by_vat), (sentences.ROUNDING, change.by_rounding))
    causes = (
        *(CauseRow(_contribution_label(p), p.net, p.gross) for p in change.contributions),
        *(CauseRow(label, no_net, gross) for label, gross in rests if gross.value),
    )
    total = CauseRow(sentences.TOTAL, change.net, change.gross)
    lead = sentences.movement("Der Gesamtpreis", change.old.gross, change.new.gross, PER_KWH)
    variants = sentences.example_note([total_label(member, step) for member in group])
    return Change(
        price="",
        heading=totals.NAME + occasion + variants,
        sentence=sentences.with_main_cause(lead, causes, total, PER_KWH)
        + sentences.provisional_note(change.old.values, change.new.values),
        unit=PER_KWH,
        causes=causes,
        total=total,
    )


def _contribution_label(part: Contribution) -> str:
    nets = [value.net.value for value in (part.old, part.new) if value]
    is_discount = min(nets) < 0 and max(nets) <= 0
    if part.new is None:
        note = "Nachlass entfällt" if is_discount else "entfällt"
    elif part.old is None:
        note = "neuer Nachlass" if is_discount else "neu"
    elif is_discount and part.gross.value:
        note = "kleinerer Nachlass" if part.gross.value > 0 else "größerer Nachlass"
    else:
        return part.latest.name
    return f"{part.latest.name} ({note})"
