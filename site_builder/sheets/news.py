"""What a sheet changes, in the few words that a feed has room for."""

from collections.abc import Iterator

from site_builder.model.amounts import Amount
from site_builder.model.units import PER_KWH
from site_builder.pricing.figures import Figures
from site_builder.pricing.results import PriceValue
from site_builder.pricing.total_change import total_changes
from site_builder.pricing.transitions import Transition, since_previous
from site_builder.sheets import german, labels, totals
from site_builder.sheets.arithmetic import shown_rows
from site_builder.sheets.change_sentences import amount_or_discount
from site_builder.sheets.total_changes import total_label


def price_news(figures: Figures, previous: Figures | None) -> str:
    """Word the gross prices that differ from `previous`, the total per kWh first.

    The comparison is that of the sheet's section on changes.
    """
    first_sheet = Transition(figures.stand, (), figures.values_on(figures.stand))
    step = since_previous(figures, previous) if previous else first_sheet
    day = german.day(figures.stand)
    if not (prices := [*_totals(step), *_prices(step)]):
        return f"Die Bruttopreise zum {day} bleiben gleich."
    if not previous:
        sums = [
            f"{german.with_note(totals.NAME, total.label)}: "
            + _marked(german.with_unit(total.gross, PER_KWH), total.mark)
            for total in totals.totals_on(figures, figures.stand)
        ]
        return f"Bruttopreise zum {day} – {'; '.join([*sums, *prices])}."
    return f"Geänderte Bruttopreise zum {day} – {'; '.join(prices)}."


def _totals(step: Transition) -> Iterator[str]:
    for change in total_changes(step.before, step.after):
        if change.has_causes and not change.is_one_price:
            new, old = ((total.gross, PER_KWH) for total in (change.new, change.old))
            name = german.with_note(totals.NAME, total_label(change, step))
            yield f"{name}: {_instead_of(new, old, labels.provisional(*change.new.values))}"


def _prices(step: Transition) -> Iterator[str]:
    earlier = {new.label: old for old, new in step.pairs()}
    for value in step.after:
        name, now = labels.full_name(value, labels.variants_of(value, step.after)), _gross(value)
        mark = labels.provisional(value)
        if (old := earlier.get(value.label)) is None:
            note = german.with_note("neu" if step.before else "", mark)
            yield f"{name}: {_marked(amount_or_discount(*now), note)}"
        elif (then := _gross(old))[0].value != now[0].value or then[1] != now[1]:
            yield f"{name}: {_instead_of(now, then, mark)}"
    for value in step.ended():
        yield f"{labels.name_among(value, step.before, step.after)}: entfällt"


def _gross(value: PriceValue) -> tuple[Amount, str]:
    row = shown_rows(value)[0]
    return row.gross, row.unit


def _instead_of(new: tuple[Amount, str], old: tuple[Amount, str], mark: str) -> str:
    figure = _marked(amount_or_discount(*new), mark)
    if (new[0].value, new[1]) == (old[0].value, old[1]):
        return f"unverändert {figure}"
    return f"{figure} statt {amount_or_discount(*old)}"


def _marked(text: str, note: str) -> str:
    return f"{text} ({note})" if note else text
