"""What an import does, in words."""

from collections.abc import Iterable, Iterator

from site_builder.importing.changes import Changes
from site_builder.importing.plan import Plan
from site_builder.model.index import Observation
from site_builder.model.periods import ONE_DAY, Period
from site_builder.model.problems import abridged

_LISTED_SINGLY = 12
_LISTED_SPANS = 8


def spans(periods: Iterable[Period]) -> str:
    """`2024-01 to 2024-06, 2024-09`. Days are taken together across weekends."""
    runs: list[list[Period]] = []
    for period in sorted(periods):
        last = runs[-1][-1] if runs else None
        same_kind = last is not None and last.kind == period.kind
        if last and same_kind and (period.kind == "day" or last.last + ONE_DAY == period.first):
            runs[-1].append(period)
        else:
            runs.append([period])
    texts = [f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return abridged(texts, _LISTED_SPANS)


def describe(plan: Plan) -> Iterator[str]:
    origin = plan.offer.origin
    yield "Series: " + " ".join(filter(None, [origin.table, str(plan.offer.heading)]))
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


def _series_lines(changes: Changes) -> Iterator[str]:
    kind = {"products": "Product", "bases": "Base"}.get(changes.path[0])
    unchanged = len(changes.unchanged) + len(changes.reflagged)
    counts = f"{len(changes.new)} new, {unchanged} unchanged, {len(changes.revised)} revised"
    yield f"{kind} {changes.series_name}: {counts}" if kind else f"Values: {counts}"
    if len(changes.new) > _LISTED_SINGLY:
        yield f"  new        {spans(entry.period for entry in changes.new)}"
        if flagged := [entry.period for entry in changes.new if entry.provisional]:
            yield f"  of these, provisional: {spans(flagged)}"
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
            f"  withdrawn  {spans(entry.period for entry in changes.withdrawn)}: "
            "without a value in the download; kept in the index file"
        )


def _value(entry: Observation) -> str:
    return f"{entry.amount} (provisional)" if entry.provisional else str(entry.amount)
