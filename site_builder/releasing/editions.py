"""Makes the site's editions of a tariff's sheets, from its releases or from today's content."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from site_builder.model.project import Project
from site_builder.model.tariff import SheetEntry
from site_builder.pricing.billing.left_out import with_left_out_marked
from site_builder.pricing.figures import Figures
from site_builder.pricing.pricer import Pricer
from site_builder.releasing.archive import Releases, standing
from site_builder.releasing.version import SheetNumbers, Version
from site_builder.rendering.site.views import Edition, Released, Withdrawn
from site_builder.sheets.compose import compose_sheet, publishable_figures, without_licensed_quotes
from site_builder.timeline.comparison import prices_before
from site_builder.timeline.lapse import Lapse
from site_builder.timeline.later_changes import follow_content, with_todays_postponements


class Editions:
    """The sheets of one tariff. `pricer` is None if the tariff's file is gone."""

    def __init__(
        self, project: Project, pricer: Pricer | None, releases: Releases, today: date
    ) -> None:
        self._project, self._pricer, self._releases, self._today = project, pricer, releases, today
        self._entries = pricer.tariff.sheets if pricer else {}
        self._standing = standing(releases)
        live = (
            e.stand for e in self._entries.values() if pricer and pricer.releases.is_published(e)
        )
        self.published = sorted({*self._standing, *live})
        self.drafts = sorted(self._entries.keys() - self.published)
        self.withdrawn = sorted(releases.keys() - self._standing.keys())

    def edition(self, stand: date, previous: Figures | None) -> Edition:
        """Return a published sheet or a draft. `previous` is the published sheet before it."""
        if stand in self._standing:
            return self._with_todays_end(self.released(stand, previous))
        assert self._pricer
        entry = replace(self._entries[stand], draft=stand in self.drafts)
        return _live_edition(self._project, self._pricer, entry, previous)

    def released(self, stand: date, previous: Figures | None) -> Edition:
        """Return the latest version as it was released, holding those that it replaces."""
        *earlier, latest = (self._version(version, previous) for version in self._releases[stand])
        return replace(latest, replaced=tuple(earlier))

    def _with_todays_end(self, edition: Edition) -> Edition:
        if self._pricer is None:
            return replace(edition, lapse=Lapse(self._today, "tariff-deleted"))
        following = next((day for day in self.published if day > edition.stand), None)
        figures, lapse = follow_content(self._pricer, edition.figures, following)
        figures = with_left_out_marked(figures, self._pricer.tariff)
        return replace(
            edition,
            figures=figures,
            lapse=lapse,
            as_postponed_today=with_todays_postponements(figures, self._pricer.tariff),
            compose=lambda: replace(edition.compose(), figures=figures),
        )

    def _version(self, version: Version, previous: Figures | None) -> Edition:
        manifest, numbers, taken_back = version.manifest, version.numbers(), version.withdrawal
        figures = without_licensed_quotes(self._project, numbers.figures)
        return Edition(
            figures,
            compose=lambda: replace(version.sheet(), figures=figures),
            released=Released(
                manifest.version,
                manifest.released_at.date(),
                manifest.signature.signer if manifest.signature else "",
                manifest.correction,
                version.pdf,
                figures.until,
            ),
            withdrawn=Withdrawn(taken_back.withdrawn_at.date(), taken_back.reason)
            if taken_back
            else None,
            prices_before=self._compared_prices(version, numbers, previous),
        )

    def _compared_prices(
        self, version: Version, numbers: SheetNumbers, previous: Figures | None
    ) -> Figures | None:
        """Return the prices that the release was compared with, which older ones did not store."""
        if numbers.prices_before or numbers.previous is None:
            return numbers.prices_before
        if candidates := self._releases.get(numbers.previous):
            previous = _latest_before(candidates, version).figures()
        return prices_before(previous, numbers.figures.stand)


def _latest_before(candidates: Sequence[Version], version: Version) -> Version:
    moment = version.manifest.released_at
    return next(
        (c for c in reversed(candidates) if c.manifest.released_at <= moment), candidates[0]
    )


def _live_edition(
    project: Project, pricer: Pricer, entry: SheetEntry, previous: Figures | None
) -> Edition:
    figures = publishable_figures(project, pricer, entry)
    return Edition(
        figures,
        entry.draft,
        compose=partial(compose_sheet, project, pricer.tariff, entry, figures, previous),
        prices_before=prices_before(previous, entry.stand),
    )
