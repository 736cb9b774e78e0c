"""Adds the entries of `postponed` to the adjustment days that they name, and checks them."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from site_builder.language import _
from site_builder.loading.fields import Fields
from site_builder.model.periods import ONE_DAY
from site_builder.model.problems import Problem, abridged
from site_builder.model.schedule import Postponement, Schedule
from site_builder.model.symbol import Symbol
from site_builder.model.tariff import Tariff, Terms


def postponements(settings: Fields) -> tuple[Postponement, ...]:
    entries = settings.section("postponed")
    return tuple(
        Postponement(due, None if applied == "never" else applied, location=entries.where(due))
        for due, applied in sorted(entries.values_by_key().items())
    )


def symbol_with_postponements(symbol: Symbol, of_price: tuple[Postponement, ...]) -> Symbol:
    """A symbol's own adjustment days wait with the price, unless it has `postponed: {}`."""
    if not symbol.adjusts or symbol.postponed == () or not (of_price or symbol.postponed):
        return symbol
    by_day = {entry.due: entry for entry in (*of_price, *(symbol.postponed or ()))}
    stated = tuple(by_day[due] for due in sorted(by_day))
    return replace(symbol, adjusts=with_postponements(symbol.adjusts, stated))


def delayed_start(terms: Terms, day: date) -> date | None:
    """If the formula was to start with an adjustment that is still to come, return its day."""
    start = terms.formula.written_on if terms.formula else None
    if start and terms.adjusts and terms.adjusts.is_due_on(start):
        applied = terms.adjusts.applied_on(start) or terms.adjusts.applied_after(start)
        return applied if applied > day else None
    return None


def with_postponements(
    schedule: Schedule | None, stated: tuple[Postponement, ...]
) -> Schedule | None:
    """Return the schedule with those of the `stated` entries that fall on its days."""
    if schedule is None or not stated:
        return schedule
    return replace(schedule, postponed=tuple(e for e in stated if schedule.is_due_on(e.due)))


def postponement_problems(tariff: Tariff) -> Iterator[Problem]:
    """Report new dates that are out of order, and entries that no clause of the tariff meets."""
    if not any(
        terms.postponed or any(symbol.postponed for symbol in terms.symbols.values())
        for terms in tariff.all_terms()
    ):
        return
    stated: dict[tuple[object, date], tuple[Postponement, set[Schedule]]] = {}
    met = set()
    for terms, first, last in _spans(tariff):
        schedules = terms.schedules()
        for entry in [
            *terms.postponed,
            *(e for s in terms.used_symbols() for e in s.postponed or ()),
        ]:
            stated.setdefault((entry.location, entry.due), (entry, set()))[1].update(schedules)
            # A faulty key may be the one that meets it, and a tariff may replace an inherited
            # formula by a fixed price.
            inherited = entry.location.file != tariff.location.file
            if terms.faulty or (inherited and terms.adjusts and terms.adjusts.is_due_on(entry.due)):
                met.add((entry.location, entry.due))
        for schedule, symbol in schedules.items():
            for entry in schedule.postponed:
                if entry.due <= last and first < schedule.applied_after(entry.due):
                    met.add((entry.location, entry.due))
                    yield from _out_of_order(entry, schedule, symbol)
    for key, (entry, schedules_in_reach) in stated.items():
        if key not in met:
            yield _no_adjustment_day(entry, schedules_in_reach, tariff.location.file)


def _spans(tariff: Tariff) -> Iterator[tuple[Terms, date, date]]:
    """Yield all terms, each with its first and last day."""
    for price in tariff.prices.values():
        for version in price.versions:
            start = version.start or date.min
            end = price.next_change(start)
            for terms in version.variants.values():
                last = min(end - ONE_DAY if end else date.max, terms.until or date.max)
                # A formula that was held back counts from the day before it starts.
                held_back = version.start and delayed_start(terms, start - ONE_DAY) == start
                first = start - ONE_DAY if held_back else start
                yield terms, max(first, terms.start or date.min), last


def _out_of_order(entry: Postponement, schedule: Schedule, symbol: str) -> Iterator[Problem]:
    following = schedule.applied_after(entry.due)
    if entry.applied is None or entry.due < entry.applied < following:
        return
    if entry.applied <= entry.due:
        yield Problem(
            entry.location,
            _(
                "The adjustment of {due} cannot be postponed to {applied}, which is not after it.",
                due=entry.due,
                applied=entry.applied,
            ),
            _("Write the day on which it was due first, and then the later day, or 'never'."),
        )
    elif symbol:
        yield Problem(
            entry.location,
            _(
                "The adjustment of {due} cannot be postponed to {applied}, as the symbol {symbol} "
                "is adjusted again on {following}.",
                due=entry.due,
                applied=entry.applied,
                symbol=symbol,
                following=following,
            ),
            _(
                "Choose an earlier day, postpone or waive that adjustment too, or give {symbol} "
                "'postponed: {{}}' to keep it on its own days.",
                symbol=symbol,
            ),
        )
    else:
        yield Problem(
            entry.location,
            _(
                "The adjustment of {due} cannot be postponed to {applied}, as the next one is "
                "applied on {following}.",
                due=entry.due,
                applied=entry.applied,
                following=following,
            ),
            _(
                "Choose a day before {following}, or write 'never' for one of the two adjustments.",
                following=following,
            ),
        )


def _no_adjustment_day(entry: Postponement, schedules: set[Schedule], file: str) -> Problem:
    days = sorted({day for schedule in schedules for day in schedule.days})
    if not days:
        cure = _(
            "'postponed' needs a 'formula' with 'adjusts'. To put off a fixed price, move its date "
            "under 'changes'."
        )
    elif (entry.due.month, entry.due.day) in days:
        cure = _("No formula with that adjustment day applies then. Check the year.")
    else:
        listed = abridged([f"{entry.due.year}-{month:02}-{day:02}" for month, day in days], 12)
        cure = _("Name the day on which the adjustment was due: {listed}.", listed=listed)
    if entry.location.file != file:
        cure += " " + _("If it is not meant for {file}, state 'postponed: {{}}' there.", file=file)
    return Problem(
        entry.location,
        _("{due} is no adjustment day, so it cannot be postponed.", due=entry.due),
        cure,
    )
