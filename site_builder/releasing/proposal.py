"""Composes a sheet for release, with the review and the findings that the clerk reads first."""

from dataclasses import dataclass, replace
from datetime import date

from site_builder.checks.finding import Finding
from site_builder.checks.run import sheet_findings
from site_builder.language import _
from site_builder.model.problems import ContentError, Location, Problem, suggestion
from site_builder.model.project import Project
from site_builder.model.tariff import SheetEntry, Tariff
from site_builder.pricing.figures import sheet_figures
from site_builder.pricing.pricer import Pricer
from site_builder.releasing.archive import Releases
from site_builder.releasing.correction import corrected, withdrawal_reason
from site_builder.releasing.editions import Editions
from site_builder.releasing.findings import input_findings
from site_builder.releasing.tariffs import find_tariff_id, tariff_pricer, tariff_releases
from site_builder.releasing.version import Version
from site_builder.rendering.site.views import Edition
from site_builder.sheets.compose import compose_sheet, without_licensed_quotes
from site_builder.sheets.document import Sheet
from site_builder.sheets.review import Review, review
from site_builder.timeline.comparison import prices_before


@dataclass(frozen=True)
class Proposal:
    project: Project
    tariff: Tariff
    entry: SheetEntry
    sheet: Sheet
    review: Review
    findings: list[Finding]
    replaces: Version | None


def propose(project: Project, tariff_id: str, stand: date, reason: str | None) -> Proposal:
    """Compose the sheet from today's content. With a `reason`, it corrects the released one."""
    tariff = project.tariff(find_tariff_id(project, tariff_id))
    releases = tariff_releases(project, tariff.id)
    replaces = releases[stand][-1] if stand in releases else None
    if replaces and replaces.withdrawal and not reason:
        reason = withdrawal_reason(replaces.withdrawal)
    entry = _entry(tariff, stand, replaces, reason)
    # The version that is replaced must not lend its figures to previous(...).
    others = {day: versions for day, versions in releases.items() if day != stand}
    pricer = tariff_pricer(project, tariff, others)
    figures = without_licensed_quotes(project, sheet_figures(pricer, entry))
    before = _published_before(project, pricer, others, stand)
    previous = before.valid_figures if before else None
    sheet = compose_sheet(project, tariff, replace(entry, draft=False), figures, previous)
    sheet = replace(sheet, prices_before=prices_before(previous, stand))
    if replaces and reason:
        replaced = replaces.sheet()
        sheet = corrected(sheet, replaced, reason, comparison := review(sheet, replaced))
    else:
        comparison = review(sheet, before.sheet if before else None)

    # previous(...) goes on from the released figures, which the clerk may want to correct first.
    chained = any(symbol.kind == "previous" for symbol in figures.all_inputs())
    drift = (
        input_findings(pricer, releases[before.stand][-1].figures())
        if chained and before and before.released
        else []
    )
    findings = sheet_findings(project, tariff, entry, pricer.releases, drift)
    return Proposal(project, tariff, entry, sheet, comparison, findings, replaces)


def _entry(tariff: Tariff, stand: date, replaces: Version | None, reason: str | None) -> SheetEntry:
    """Return the sheet's entry. A released sheet needs a reason, and no other may have one."""
    if replaces and not reason:
        manifest = replaces.manifest
        raise ContentError.at(
            Location(replaces.name),
            _(
                "The sheet of {stand} is already released: version {version}, on {date}.",
                stand=stand,
                version=manifest.version,
                date=manifest.released_at.date(),
            ),
            _("A corrected version must say what was wrong."),
            needs="correction",
            tariff=tariff.id,
            date=str(stand),
        )
    if stand not in tariff.sheets:
        known = suggestion(str(stand), map(str, tariff.sheets))
        cure = _("{known} A new one needs '{stand}:' under 'sheets'.", known=known, stand=stand)
        raise ContentError.at(
            tariff.location, _("The tariff has no sheet of {stand}.", stand=stand), cure
        )
    entry = tariff.sheets[stand]
    if reason and not replaces:
        message = _(
            "The sheet of {stand} has not been released, so there is nothing to correct.",
            stand=stand,
        )
        cure = _("Release it without a reason.")
        raise ContentError.at(entry.location, message, cure, needs="no_correction")
    return entry


def _published_before(
    project: Project, pricer: Pricer, releases: Releases, stand: date
) -> Edition | None:
    """Return the last published sheet before `stand`, against which changes are stated."""
    editions = Editions(project, pricer, releases, project.site.today(None))
    if (before := max((day for day in editions.published if day < stand), default=None)) is None:
        return None
    try:
        return editions.edition(before, None)
    except ContentError as error:
        if before in releases:
            raise
        context = Problem(
            pricer.tariff.sheets[before].location,
            _(
                "The sheet of {stand} states its changes since this one, which has errors.",
                stand=stand,
            ),
            _("Mend it, or mark it with 'draft: true'."),
        )
        raise ContentError([*error.problems, context]) from None
