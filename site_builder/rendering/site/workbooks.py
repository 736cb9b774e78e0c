"""The Excel workbook in each sheet's folder."""

from functools import cache, partial

from site_builder.rendering import addresses
from site_builder.rendering.site.context import Files
from site_builder.rendering.site.views import Edition, TariffView
from site_builder.sheets import german


def workbook_files(view: TariffView) -> Files:
    # A released sheet has the same workbook at two addresses.
    workbook = cache(partial(_workbook, view))
    return {
        addresses.workbook(view.id, edition.stand, version): partial(workbook, edition)
        for edition, version in view.placements()
    }


def _workbook(view: TariffView, edition: Edition) -> bytes:
    # Imported here, as a build in which nothing has changed needs neither.
    from site_builder.rendering.workbook.overview import grids
    from site_builder.rendering.workbook.xlsx import xlsx_bytes

    sheet, release = edition.sheet, ""
    if edition.released:
        release = f"Fassung {edition.version}, freigegeben am {german.day(edition.released.on)}"
    mark, warning = _status(view, edition)
    stand = f"Stand {german.day(sheet.stand)}"
    title = f"{sheet.title} {sheet.tariff_name}, {stand}"
    footer = german.with_note(stand, mark)
    return xlsx_bytes(
        grids(sheet, release, warning), title, sheet.publisher.name, sheet.stand, footer
    )


def _status(view: TariffView, edition: Edition) -> tuple[str, str]:
    """Return a word and a sentence for a sheet that does not hold; empty for one that does."""
    if withdrawal := view.withdrawal(edition):
        return "zurückgezogen", (
            f"Dieses Preisblatt gilt nicht. Es wurde am {german.day(withdrawal.on)} "
            f"zurückgezogen. Grund: {withdrawal.reason}"
        )
    if (latest := view.latest(edition)) is not edition:
        return "ersetzt", f"Diese Fassung wurde durch die Fassung {latest.version} ersetzt."
    if edition.sheet.draft:
        return "ENTWURF", "ENTWURF: Dieses Preisblatt ist nicht veröffentlicht."
    return "", ""
