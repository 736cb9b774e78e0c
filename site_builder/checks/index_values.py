"""Checks the source and the values of one index file."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from statistics import median_low

from site_builder.checks.finding import Fault
from site_builder.language import _
from site_builder.model.index import Index, Observation
from site_builder.model.problems import quoted
from site_builder.model.rounding import Rounding
from site_builder.pricing.index_levels import holds_levels, impossible_level
from site_builder.pricing.readings import computed_mean

# A slipped decimal point is a factor of 10, less the real move. Gas and levies have moved
# by a factor of up to 5 from one value to the next.
JUMP_FACTOR = 6


def missing_source(index: Index) -> Iterator[Fault]:
    source = index.source
    if not (source.publisher or source.url or source.table or source.code):
        yield Fault(
            index.location,
            _(
                "The index {index} names no source, so customers cannot look it up.",
                index=quoted(index.id),
            ),
            _(
                "Add 'source: {{publisher: ..., url: ...}}', with 'table' and 'code' if it has "
                "them."
            ),
        )


def source_without_link(index: Index) -> Iterator[Fault]:
    source = index.source
    if (source.publisher or source.table or source.code) and not source.url:
        cure = _("Add 'url' under 'source', with the address of the page that shows the values.")
        if source.is_destatis and source.table:
            cure = _(
                "Add 'url: {link}' under 'source', or import the index once more.", link=source.link
            )
        message = _(
            "The source of the index {index} has no link for customers to follow.",
            index=quoted(index.id),
        )
        yield Fault(index.location, message, cure)


def stated_mean_mismatch(index: Index) -> Iterator[Fault]:
    for series in index.all_series().values():
        for window, stated in series.values.items():
            if window.kind in ("day", "month") or not (mean := computed_mean(series, window)):
                continue
            rounded = Rounding(stated.amount.places or 0).apply(mean.value)
            if rounded.value != stated.amount.value:
                yield Fault(
                    stated.location,
                    _(
                        "The mean of {window} is stated as {stated}, but the values within it give "
                        "{rounded}. Prices use the stated one.",
                        window=window,
                        stated=stated.amount,
                        rounded=rounded,
                    ),
                    _("Correct the value that is wrong, or remove the stated mean."),
                )


def value_jump(index: Index) -> Iterator[Fault]:
    runs = [series.observations for series in index.all_series().values()]
    low = [entry for run in runs for entry in run if entry.amount.value <= 0]
    if low and holds_levels(index):
        # No price may read it yet, but the index's page can show it.
        for entry in low:
            yield Fault.of(impossible_level(index, entry.period, entry.amount, entry.location))
    if index.products:
        # A future often has a single value, so also compare the futures with one another.
        runs.append(tuple(run[0] for run in runs if run))
    for run in runs:
        for outlier, neighbour in _jumps(sorted(run, key=lambda entry: entry.period)):
            yield Fault(
                outlier.location,
                _(
                    "The value {outlier} for {outlier_period} is far from {neighbour} for "
                    "{neighbour_period}.",
                    outlier=outlier.amount,
                    outlier_period=outlier.period,
                    neighbour=neighbour.amount,
                    neighbour_period=neighbour.period,
                ),
                _("Check its decimal point and its unit against the source."),
                subject=str(outlier.period),
            )


def _jumps(run: Sequence[Observation]) -> Iterator[tuple[Observation, Observation]]:
    """Yield neighbours that are far apart, with the one further from the usual level first."""
    positive = [entry.amount.value for entry in run if entry.amount.value > 0]
    if len(positive) < 2:
        return
    usual = median_low(positive) if len(positive) > 2 else positive[0]
    for earlier, later in pairwise(run):
        old, new = earlier.amount.value, later.amount.value
        if min(old, new) > 0 and _ratio(old, new) >= JUMP_FACTOR:
            yield (earlier, later) if _ratio(old, usual) > _ratio(new, usual) else (later, earlier)


def _ratio(one: Fraction, other: Fraction) -> Fraction:
    return max(one / other, other / one)
