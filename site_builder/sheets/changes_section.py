"""The section that says why prices differ from those before."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from site_builder.model.units import PER_KWH, conversion_factor, is_per_energy
from site_builder.pricing.causes import Cause, PriceChange, price_change
from site_builder.pricing.figures import Figures
from site_builder.pricing.results import PriceValue
from site_builder.pricing.total_change import TotalChange, total_changes
from site_builder.pricing.transitions import Transition, transitions
from site_builder.sheets import change_sentences as sentences
from site_builder.sheets import fuel_share, german, labels
from site_builder.sheets.arithmetic import shown_rows
from site_builder.sheets.document import Block, CauseRow, Change, Paragraph, Section
from site_builder.sheets.total_changes import total_blocks

_CAUSES = {
    "clause": "Neue Formel oder neue feste Werte",
    "carried": "Fortschreibung laut Formel",
    "fixed": "Neuer Festpreis",
    "unsplit": "Formel insgesamt",
    "vat": sentences.VAT,
    "rounding": sentences.ROUNDING,
}
_METHOD = (
    "Für jede Ursache ist angegeben, wie viel sie zur Änderung beiträgt. Wirken Ursachen in der "
    "Formel zusammen, zählt der Durchschnitt über alle Reihenfolgen."
)


@dataclass(frozen=True)
class _ChangedVariant:
    variant: str
    old: PriceValue
    new: PriceValue
    change: PriceChange


def changes_section(figures: Figures, previous: Figures | None) -> Section | None:
    blocks: list[Block] = []
    for step in transitions(figures, previous):
        blocks += _step_blocks(step, _occasion(figures, previous, step))
    if not blocks:
        return None
    changes = [block for block in blocks if isinstance(block, Change) and block.price]
    method = [_METHOD] if any(map(_has_several_causes, changes)) else []
    method += [fuel_share.METHOD] if any(change.fuel for change in changes) else []
    if method:
        blocks.append(Paragraph(" ".join(method), small=True))
    since = f"Vergleich mit dem Preisblatt vom {german.day(previous.stand)}" if previous else ""
    subtitle = "" if figures.lists_periods else since
    return Section("aenderung", "Warum sich die Preise ändern", tuple(blocks), subtitle)


def _has_several_causes(change: Change) -> bool:
    return sum(row.label not in (sentences.VAT, sentences.ROUNDING) for row in change.causes) > 1


def _occasion(figures: Figures, previous: Figures | None, step: Transition) -> str:
    """Say what a change is measured from. Only a sheet that lists periods needs this."""
    if not figures.lists_periods:
        return ""
    if previous and step.day == figures.stand:
        return f" im Vergleich zum Preisblatt vom {german.day(previous.stand)}"
    return f" ab {german.day(step.day)}"


def _step_blocks(step: Transition, occasion: str) -> list[Block]:
    """Return the total per kWh, then each price that changes, then those that begin or end."""
    totals = total_changes(step.before, step.after)
    summed = [total for total in totals if not total.is_one_price]
    in_account = {v.label for total in summed for v in (*total.old.values, *total.new.values)}
    groups = sorted(
        _changed_groups(step, in_account), key=lambda g: not is_per_energy(g[0].new.unit)
    )
    blocks: list[Block] = [_price_block(group, occasion, totals) for group in groups]
    if notes := " ".join(_begun_and_ended(step, occasion, in_account)):
        blocks.append(Paragraph(notes))
    if blocks or any(total.has_causes for total in totals):
        return [*total_blocks(totals, step, occasion), *blocks]
    return []


def _changed_groups(step: Transition, in_account: Collection[str]) -> list[list[_ChangedVariant]]:
    """Group the variants of each price that change in the same direction and for the same causes.

    A price in the account of the total is not repeated if only its VAT changes.
    """
    groups: dict[object, list[_ChangedVariant]] = {}
    for old, new in step.pairs():
        differs = old.rows[0] != new.rows[0] and not new.is_percentage
        change = price_change(old, new) if differs else None
        if change and (change.net.value or (change.gross.value and new.label not in in_account)):
            causes = (cause for cause in change.causes if cause.kind != "rounding")
            named = frozenset((cause.kind, cause.subject and cause.subject.key) for cause in causes)
            variant = labels.variant(new, labels.variants_of(new, step.after))
            key = (new.id, named, change.gross.value > 0, new.is_discount)
            groups.setdefault(key, []).append(_ChangedVariant(variant, old, new, change))
    return list(groups.values())


def _price_block(
    group: Sequence[_ChangedVariant], occasion: str, totals: Sequence[TotalChange]
) -> Change:
    """Explain a change by its first variant. The fuel share is given for all, if it differs."""
    old, new, change = group[0].old, group[0].new, group[0].change
    causes = tuple(_cause_row(cause, old.is_discount or new.is_discount) for cause in change.causes)
    total = CauseRow(sentences.TOTAL, change.net, change.gross)
    lead = sentences.movement("Der Preis", change.old_gross, new.gross, new.unit)
    sentence = sentences.with_main_cause(lead, causes, total, new.unit)
    if new.unit != PER_KWH and any(t.is_one_price and t.new.values == (new,) for t in totals):
        before, after = (shown_rows(value)[0].gross for value in (old, new))
        figures = f"{german.with_unit(after, PER_KWH)} statt {german.with_unit(before, PER_KWH)}"
        sentence = f"Die Wärme kostet {figures} brutto. " * (before != after) + sentence
    return Change(
        price=new.id,
        heading=new.name + occasion + sentences.example_note([member.variant for member in group]),
        sentence=sentence + sentences.provisional_note([old], [new]),
        unit=german.unit(new.unit),
        causes=causes,
        total=total,
        fuel=_fuel_sentences(group) if fuel_share.has_fuel(new) else (),
    )


def _cause_row(cause: Cause, of_discount: bool) -> CauseRow:
    if (subject := cause.subject) is None:
        is_new_discount = of_discount and cause.kind == "fixed"
        label = "Neuer fester Betrag" if is_new_discount else _CAUSES[cause.kind]
        return CauseRow(label, cause.net, cause.gross)
    label = subject.reading.name if subject.reading else subject.name or f"Wert {subject.key}"
    if subject.kind == "year":
        label = "Jährliche Anpassung laut Formel"
    return CauseRow(label, cause.net, cause.gross, cause.fuel, subject.index)


def _fuel_sentences(group: Sequence[_ChangedVariant]) -> tuple[str, ...]:
    alike = len({member.change.fuel_share for member in group}) == 1
    members = [replace(group[0], variant="")] if alike else group
    shares = [fuel_share.share_sentence(member.change, member.variant) for member in members]
    weight = fuel_share.weight_sentence((member.variant, member.new) for member in group)
    return tuple(filter(None, (*shares, weight)))


def _begun_and_ended(step: Transition, occasion: str, in_account: Collection[str]) -> Iterator[str]:
    """Name the prices that have nothing to be compared with, unless the total accounts for them."""
    for lead, values, own, other in (
        ("Neu", step.begun(), step.after, step.before),
        ("Entfällt", step.ended(), step.before, step.after),
    ):
        names = (_named(value, own, other) for value in values if value.label not in in_account)
        if listed := "; ".join(dict.fromkeys(names)):
            yield f"{lead}{occasion}: {listed}."
    for old, new in step.pairs():
        name = labels.full_name(new, labels.variants_of(new, step.after))
        if old.is_percentage and new.is_percentage and old.net.value != new.net.value:
            yield f"Geändert{occasion}: {name} ({_gross(new)} statt {_gross(old)})."
        elif conversion_factor(old.unit, new.unit) is None:
            yield f"Anders berechnet{occasion}: {name} ({_gross(new)} statt {_gross(old)})."


def _named(value: PriceValue, own: Sequence[PriceValue], other: Sequence[PriceValue]) -> str:
    """Name a price or variant that is only on its `own` side. A whole price is named once."""
    if labels.variants_of(value, own)[1:] and not labels.variants_of(value, other):
        return value.name
    return f"{labels.name_among(value, own, other)} ({_gross(value)})"


def _gross(value: PriceValue) -> str:
    row = shown_rows(value)[0]
    figure = sentences.amount_or_discount(row.gross, row.unit)
    figure += "" if value.is_percentage else " brutto"
    return german.with_note(figure, labels.provisional(value))
