"""Finds a PDF whose `sections` leave out the fuel share of a price change."""

from collections.abc import Iterator
from contextlib import suppress

from site_builder.checks.finding import Fault
from site_builder.checks.subjects import ComputedSheet
from site_builder.language import _
from site_builder.model.problems import ContentError
from site_builder.pricing.figures import Figures, sheet_figures
from site_builder.pricing.fuel import fuel_leaves
from site_builder.pricing.transitions import transitions


def fuel_share_left_out(sheet: ComputedSheet) -> Iterator[Fault]:
    entry = sheet.entry
    is_released = entry.stand in sheet.pricer.releases.figures  # it keeps the sections it had
    if is_released or "changes" in (entry.sections or sheet.tariff.sections):
        return
    prices = dict.fromkeys(
        new.id
        for step in transitions(sheet.figures, _previous(sheet))
        for old, new in step.pairs()
        if old.net.value != new.net.value and new.calculation and fuel_leaves(new.calculation)
    )
    if prices:
        yield Fault(
            entry.location,
            _(
                "The PDF of {stand} does not state the share of fuel costs in the change of "
                "{prices}, as 'sections' leaves out 'changes'.",
                stand=entry.stand,
                prices=", ".join(prices),
            ),
            _("Add 'changes' to 'sections', or waive this if customers are told in another way."),
        )


def _previous(sheet: ComputedSheet) -> Figures | None:
    """Return the figures of the published sheet before, if there is one that can be computed."""
    releases, entries = sheet.pricer.releases, sheet.tariff.sheets
    published = (entry.stand for entry in entries.values() if releases.is_published(entry))
    earlier = [day for day in (*published, *releases.figures) if day < sheet.entry.stand]
    if day := max(earlier, default=None):
        with suppress(ContentError):
            return releases.figures.get(day) or sheet_figures(sheet.pricer, entries[day])
    return None
