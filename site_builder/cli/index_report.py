"""Describes an import's plan and its effect on prices, line by line."""

from collections.abc import Iterable, Iterator

from site_builder.importing.changes import Changes
from site_builder.importing.effects import SheetEffect
from site_builder.importing.plan import Plan
from site_builder.model.index import Observation
from site_builder.model.periods import ONE_DAY, Period
from site_builder.model.problems import abridged

_MAX_SINGLE_VALUES = 12
_MAX_SPANS = 8


def _spans(periods: Iterable[Period]) -> str:
    """Return text such as `2024-01 to 2024-06, 2024-09`. Days are joined even across gaps."""
    runs: list[list[Period]] = []
    for period in sorted(periods):
        last = runs[-1][-1] if runs else None
        same_kind = last is not None and last.kind == period.kind
        if last and same_kind and (period.kind == "day" or last.last + ONE_DAY == period.first):
            runs[-1].append(period)
        else:
            runs.append([period])
    texts = [f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return abridged(texts, _MAX_SPANS)


def plan_lines(plan: Plan) -> Iterator[str]:
    offer = plan.update.offer
    yield "Series: " + " ".join(filter(None, [offer.origin.table, str(offer.heading)]))
    if rebase := plan.update.rebase:
        factor = f"factor {rebase.factor}" if rebase.factor else "no factor"
        yield f"Base {rebase.newer} follows base {rebase.older} from {rebase.start}, with {factor}."
    for changes in plan.update.changes:
        yield from _series_lines(changes)
    for stated, mean in plan.differing_means:
        yield (
            f"Note: {stated.location} states {stated.amount} for {stated.period}, and the "
            f"download's months give {mean}. The stated mean is used until you delete it."
        )


def effect_lines(effects: list[SheetEffect]) -> Iterator[str]:
    yield "Sheets (net prices):" if effects else "No sheet's prices move."
    for effect in effects:
        mark = " (released, so it stays frozen)" if effect.released else ""
        sheet = f"  {effect.tariff} {effect.stand}{mark}:"
        if effect.problem:
            state = "can no longer" if effect.was_computable else "still cannot"
            yield f"{sheet} {state} be computed. {effect.problem}"
        for move in effect.moves:
            price = move.new
            name = price.label if move.first == effect.stand else f"{price.label} from {move.first}"
            change = f"{name} {move.old_net} ->" if move.old_net else f"can now be computed, {name}"
            yield f"{sheet} {change} {price.net} {price.unit}"


def _series_lines(changes: Changes) -> Iterator[str]:
    kind = {"products": "Product", "bases": "Base"}.get(changes.path[0])
    unchanged = len(changes.unchanged) + len(changes.reflagged)
    counts = f"{len(changes.new)} new, {unchanged} unchanged, {len(changes.revised)} revised"
    yield f"{kind} {changes.series_name}: {counts}" if kind else f"Values: {counts}"
    if len(changes.new) > _MAX_SINGLE_VALUES:
        yield f"  new        {_spans(entry.period for entry in changes.new)}"
        if flagged := [entry.period for entry in changes.new if entry.provisional]:
            yield f"  of these, provisional: {_spans(flagged)}"
    else:
        yield from (f"  new        {entry.period}  {_value(entry)}" for entry in changes.new)
    for old, new in changes.revised:
        older = old.retrieved and new.retrieved and new.retrieved < old.retrieved
        warning = "  (the download is older than the stored value)" if older else ""
        yield f"  revised    {old.period}  {_value(old)} -> {_value(new)}{warning}"
    for _, new in changes.reflagged:
        state = "provisional" if new.provisional else "final"
        yield f"  flag       {new.period}  {new.amount} is now {state}"
    if changes.withdrawn:
        yield (
            f"  withdrawn  {_spans(entry.period for entry in changes.withdrawn)}: "
            "without a value in the download; kept in the index file"
        )


def _value(entry: Observation) -> str:
    return f"{entry.amount} (provisional)" if entry.provisional else str(entry.amount)
