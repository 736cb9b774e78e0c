"""Makes the public notice of a sheet (AVBFernwärmeV § 4(2)), as a PDF or a Word file."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from site_builder.language import _
from site_builder.loading.project import load_project
from site_builder.model.problems import NOWHERE, ContentError, Location, Problem, quoted, suggestion
from site_builder.model.project import Project
from site_builder.model.units import is_per_energy
from site_builder.pricing.billing.left_out import with_left_out_marked
from site_builder.pricing.figures import Figures
from site_builder.publishing.catalogue import tariff_view
from site_builder.releasing.tariffs import find_tariff_id
from site_builder.rendering import addresses
from site_builder.rendering.branding import brand_colours
from site_builder.rendering.exports.household import household_text
from site_builder.rendering.pdf.engines import choose_engine
from site_builder.rendering.pdf.log import ADD_A_FONT, collect_warnings
from site_builder.rendering.pdf.typst.fonts import font_files
from site_builder.rendering.sheet_pdf import SheetPrinter
from site_builder.rendering.site.endings import OUTDATED_COMPARISON
from site_builder.rendering.site.views import Edition, TariffView
from site_builder.rendering.theme import Theme
from site_builder.services.export_files import check_place, checked_suffix, write_export
from site_builder.sheets.document import Sheet
from site_builder.sheets.notice import compose_notice, explained_changes, follows_clause

SUFFIXES = (".pdf", ".docx")


@dataclass(frozen=True)
class Notice:
    """`warnings` say what the clerk should know before handing the notice on."""

    document: Sheet
    warnings: tuple[Problem, ...]


def export_notice(
    tariff: str, stand: date, out: Path, *, project: str | Path = ".", pdf_engine: str | None = None
) -> list[Problem]:
    """Write the notice in the format of the file's suffix, and return the warnings."""
    suffix = checked_suffix(out, SUFFIXES)
    check_place(out, Path(project))
    loaded = load_project(Path(project))
    notice = prepare_notice(loaded, tariff, stand)
    data, warnings = notice_file(loaded, notice, suffix, pdf_engine)
    write_export(out, data)
    return [*notice.warnings, *warnings]


def prepare_notice(project: Project, tariff: str, stand: date) -> Notice:
    """Word the notice. That of a draft is marked as one, and a withdrawn sheet has none."""
    view, edition = _find(project, find_tariff_id(project, tariff), stand)
    sheet, previous = edition.sheet, _compared_prices(project, view, edition)
    if view.has_outdated_comparison(edition):
        sheet = replace(sheet, notices=(*sheet.notices, OUTDATED_COMPARISON))
    if not sheet.figures.lists_periods:
        # What the sheet announces for a later day may have been overtaken since.
        periods = tuple(period for period, _last in view.valid_periods(edition))
        sheet = replace(sheet, figures=replace(sheet.figures, stretches=periods))
    figures = edition.valid_figures if sheet.figures.lists_periods else sheet.figures
    base = project.site.base_url
    document = compose_notice(
        sheet,
        previous,
        view.known(view.last_day(edition)),
        household_text(figures, previous, view.standard_cases),
        base and base + addresses.sheet(view.id, stand, ""),
    )
    return Notice(document, tuple(_warnings(project, view, edition)))


def notice_file(
    project: Project, notice: Notice, suffix: str, pdf_engine: str | None = None
) -> tuple[bytes, list[Problem]]:
    """Return the file, and the faults that setting it has survived."""
    site, theme = project.site, Theme(project.folder)
    if suffix == ".docx":
        # Imported here, as they are slow to load.
        from site_builder.rendering.exports.logo import logo_png
        from site_builder.rendering.exports.word import word_file

        logo = logo_png(site, font_files(theme.static_folders))
        return word_file(notice.document, brand_colours(site), logo), []
    choice = choose_engine(project.folder, site, pdf_engine)
    printer = SheetPrinter(theme, site, choice.engine)
    with collect_warnings() as logged:
        pdf = printer.pdf(printer.source(notice.document, attachment=b"", one_page=True))
    warnings = [*choice.warnings, *(Problem(NOWHERE, text) for text in logged.messages)]
    for character in sorted(logged.missing):
        message = _("The PDF's fonts lack the character {character}.", character=quoted(character))
        warnings.append(Problem(NOWHERE, message, _(ADD_A_FONT)))
    return pdf, warnings


def _location(project: Project, tariff_id: str, stand: date) -> Location:
    if not (tariff := project.tariffs.get(tariff_id)):
        return NOWHERE
    return tariff.sheets[stand].location if stand in tariff.sheets else tariff.location


def _find(project: Project, tariff_id: str, stand: date) -> tuple[TariffView, Edition]:
    view, tariff = tariff_view(project, tariff_id), project.tariffs.get(tariff_id)
    where = _location(project, tariff_id, stand)
    if view and any(sheet.stand == stand for sheet in view.withdrawn):
        message = _("The sheet of {stand} is withdrawn, so it gets no notice.", stand=stand)
        raise ContentError.at(where, message, _("Release the sheet again first."))
    known = {sheet.stand for sheet in view.published} if view else set()
    if tariff and stand in tariff.sheets and stand not in known:
        # Another draft may still lack its index values, and must not stop this one.
        sheets = {day: entry for day, entry in tariff.sheets.items() if day in {*known, stand}}
        tariffs = {**project.tariffs, tariff_id: replace(tariff, sheets=sheets)}
        view = tariff_view(replace(project, tariffs=tariffs), tariff_id, with_drafts=True)
    edition = view and next((sheet for sheet in view.all_sheets if sheet.stand == stand), None)
    if not (view and edition):
        days = map(str, {*known, *(tariff.sheets if tariff else ())})
        message = _("The tariff has no sheet of {stand}.", stand=stand)
        raise ContentError.at(where, message, suggestion("", days))
    if edition.is_void:
        message = _(
            "The sheet of {stand} never comes into force, so it gets no notice.", stand=stand
        )
        raise ContentError.at(where, message, _("Check the tariff's 'until'."))
    return view, edition


def _compared_prices(project: Project, view: TariffView, edition: Edition) -> Figures | None:
    """Return the prices that the sheet is compared with, and mark what a release does not store."""
    previous, before = edition.prices_before, view.before(edition)
    if previous is None:
        return None
    if before and not view.has_outdated_comparison(edition):
        # Only its calculation tells that a price was provisional.
        periods = []
        for period in previous.stretches:
            calculations = {v.label: v.calculation for v in before.figures.values_on(period.first)}
            values = (replace(v, calculation=calculations.get(v.label)) for v in period.values)
            periods.append(replace(period, values=tuple(values)))
        previous = replace(previous, stretches=tuple(periods))
    tariff = project.tariffs.get(view.id)
    return with_left_out_marked(previous, tariff) if tariff else previous


def _warnings(project: Project, view: TariffView, edition: Edition) -> Iterator[Problem]:
    where, previous = _location(project, view.id, edition.stand), edition.prices_before
    if edition.draft:
        message = _("The sheet is a draft, so the notice is marked ENTWURF.")
        yield Problem(where, message, _("Export it again once the sheet is released."))
    if previous is None:
        yield Problem(
            where,
            _("There is no earlier sheet, so the notice cannot say what changes on its first day."),
            _("If other prices applied before, add their sheet."),
        )
    elif previous.until and (edition.stand - previous.until).days > 1:
        yield Problem(
            where,
            _(
                "The sheet before ended on {day}, so the notice compares with that day's prices.",
                day=previous.until,
            ),
            _("If other prices applied in between, add their sheet."),
        )
    if view.has_outdated_comparison(edition):
        message = _("The prices that this release compares itself with have been changed since.")
        yield Problem(where, message, _("Correct the release to renew the comparison."))
    values = edition.figures.all_values()
    for_heat = {value.id for value in values if follows_clause(value) and is_per_energy(value.unit)}
    changes = [change for change in explained_changes(edition.sheet) if change.price in for_heat]
    if changes and not any(change.fuel for change in changes):
        message = _("The notice states no fuel share, as no symbol of the sheet stands for fuel.")
        yield Problem(where, message, _("Give each such symbol 'role: fuel'."))
    if not project.site.base_url:
        message = _("The notice cannot give the sheet's address.")
        yield Problem(project.site.location, message, _("Add 'base_url'."))
