"""Works out the factor that links a download on another base year to the stored values."""

from dataclasses import dataclass
from fractions import Fraction

from site_builder.importing.changes import Stored, mean_over, stored_in
from site_builder.importing.reading.values import Run
from site_builder.language import _
from site_builder.model.amounts import Amount
from site_builder.model.index import Index
from site_builder.model.periods import Period
from site_builder.model.problems import ContentError, Location
from site_builder.model.rounding import Rounding

_FACTOR_ROUNDING = Rounding(5)


@dataclass(frozen=True)
class Link:
    """A value on the `older` base, times `factor`, is on the `newer` one."""

    older: int
    newer: int
    factor: Amount | None = None
    overlap: Period | None = None


def bases_of(index: Index) -> dict[int, Stored]:
    """Return the stored values by base year. Empty if the index states no base year."""
    if index.bases:
        return {base.year: stored_in(base.series) for base in index.bases}
    return {index.base: stored_in(index.series)} if index.base else {}


def link_bases(index: Index, year: int, run: Run, where: Location) -> Link:
    """Link the download's base year to the nearest one that the index has."""
    bases = bases_of(index)
    if min(bases) < year < max(bases) or not (index.bases or index.series):
        raise ContentError.at(
            where,
            _(
                "The download is on base {year}=100, which {file} does not have.",
                year=year,
                file=index.location.file,
            ),
            _(
                "Add {year} under 'bases' there, with its 'from' and 'factor', and import again.",
                year=year,
            ),
        )
    neighbour = max(bases) if year > max(bases) else min(bases)
    older, newer = sorted((neighbour, year))
    pairs = _overlap(bases[neighbour], run, newer)
    stored = sum(bases[neighbour][period].amount.value * period.month_count for period in pairs)
    offered = sum(value * period.month_count for period, value in pairs.items())
    if not stored or not offered:
        return Link(older, newer)
    ratio = Fraction(offered) / stored
    factor = _FACTOR_ROUNDING.apply(ratio if year == newer else 1 / ratio)
    return Link(older, newer, factor, Period(min(pairs).first, max(p.last for p in pairs)))


def _overlap(stored: Stored, run: Run, base_year: int) -> dict[Period, Fraction]:
    """Return the download's means for the new base year, or else for all shared periods."""
    pairs = {period: mean for period in stored if (mean := mean_over(period, run)) is not None}
    year = Period.year(base_year)
    inside = {period: mean for period, mean in pairs.items() if year.overlap(period) == period}
    covered = {month for period in inside for month in period.months()}
    return inside if len(covered) == 12 else pairs


def other_base_error(index: Index, year: int, link: Link, where: Location) -> ContentError:
    """Return the refusal to mix two bases, with the factor and the steps for rebasing."""
    held = ", ".join(f"{base}=100" for base in bases_of(index))
    if link.factor and link.overlap:
        first, last = f"{link.overlap.first:%Y-%m}", f"{link.overlap.last:%Y-%m}"
        advice = _(
            "The overlap ({first} to {last}) gives the factor {factor}: a value on base {older} × "
            "{factor} = the value on base {newer}. If your contract or the publisher names a "
            "factor, use that.",
            first=first,
            last=last,
            factor=link.factor,
            older=link.older,
            newer=link.newer,
        )
    else:
        advice = _(
            "The two have no period in common, so they give no factor. Download earlier years too, "
            "or use the factor that your contract or the publisher names."
        )
    return ContentError.at(
        where,
        _(
            "The download is on base {year}=100, but {file} is on base {held}. Values on different "
            "bases are never mixed, so nothing was changed.\n{advice}\n",
            year=year,
            file=index.location.file,
            held=held,
            advice=advice,
        ),
        _(
            "To rebase, and keep both bases side by side, import again with the factor and the "
            "first adjustment date that is to use base {newer}. Then give each base value in your "
            "tariffs its 'chain_from'.",
            newer=link.newer,
        ),
        needs="rebase",
        factor=str(link.factor or "FACTOR"),
    )
