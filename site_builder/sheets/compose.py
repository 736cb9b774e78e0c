"""Puts the sections of a sheet together."""

from site_builder.model.problems import ContentError
from site_builder.model.project import Project
from site_builder.model.tariff import SheetEntry, Tariff
from site_builder.pricing.figures import (
    Figures,
    sheet_figures,
    unmet_expectations,
    withholding_quotes,
)
from site_builder.pricing.pricer import Pricer
from site_builder.sheets import appendix, german
from site_builder.sheets.calculation_section import calculation_section
from site_builder.sheets.changes_section import changes_section
from site_builder.sheets.document import Change, Sheet
from site_builder.sheets.prices_section import prices_section, vat_rates


def without_licensed_quotes(project: Project, figures: Figures) -> Figures:
    return withholding_quotes(figures, lambda index: project.withholds_quotes(index, daily=True))


def publishable_figures(project: Project, pricer: Pricer, entry: SheetEntry) -> Figures:
    """Compute a sheet's figures. Raise ContentError if that fails or `expect` is not met."""
    figures = sheet_figures(pricer, entry)
    if problems := unmet_expectations(figures, entry):
        raise ContentError(problems)
    return without_licensed_quotes(project, figures)


def compose_sheet(
    project: Project, tariff: Tariff, entry: SheetEntry, figures: Figures, previous: Figures | None
) -> Sheet:
    """Word the figures as a sheet. `previous` holds those of the published sheet before it."""
    detailed = tariff.layout == "sheet"
    changes = changes_section(figures, previous)
    explained = {b.price for b in changes.blocks if isinstance(b, Change)} if changes else set()
    sections = (
        prices_section(figures, tariff.layout, (entry.note, tariff.note)),
        calculation_section(figures, detailed, explained),
        changes,
        appendix.index_values_section(figures) if detailed else None,
        appendix.sources_section(figures, detailed),
        appendix.network_section(tariff.network),
        appendix.clause_section(tariff.clause),
    )
    return Sheet(
        figures=figures,
        publisher=project.site.publisher,
        tariff_name=tariff.name,
        title=entry.title or tariff.title,
        layout=tariff.layout,
        validity=german.validity(figures.stand, figures.until),
        vat=vat_rates(figures),
        sections=tuple(section for section in sections if section),
        notices=tuple(filter(None, (project.site.notice, tariff.notice))),
        previous=previous.stand if previous else None,
        draft=entry.draft,
        pdf_sections=entry.sections or tariff.sections,
    )
