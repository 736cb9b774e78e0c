"""The worksheet `Preise`, which sets each result beside the sheet's, and the whole workbook."""

from collections.abc import Iterator, Sequence

from site_builder.model.amounts import Amount
from site_builder.rendering.workbook.grid import AGREES, DIFFERS, FAILS, Cell, Grid, number_format
from site_builder.rendering.workbook.inputs import licence_note
from site_builder.rendering.workbook.prices import Prices
from site_builder.rendering.workbook.steps import check
from site_builder.rendering.workbook.sums import Result, share_results, total_results
from site_builder.rendering.workbook.terms import Term
from site_builder.sheets import german, labels
from site_builder.sheets.document import Sheet

ALL_AGREE = "Alle berechneten Werte stimmen mit dem Preisblatt überein."
SOME_DIFFER = "Achtung: Mindestens ein berechneter Wert weicht vom Preisblatt ab."
_PROVISIONAL = "Preise mit dem Hinweis „vorläufig“ beruhen auf vorläufigen Indexwerten."
_LIMITS = (
    "Maßgeblich ist das Preisblatt. Es rechnet exakt, eine Tabellenkalkulation nur mit 15 Ziffern."
)


def grids(sheet: Sheet, release: str = "", warning: str = "") -> list[Grid]:
    """Return the worksheets. `release` names the version, and `warning` says if it is void."""
    figures, prices = sheet.figures, Prices(sheet.figures)
    sections = {
        "": list(_price_results(prices)),
        "Summe der Preise je kWh": list(total_results(prices)),
        "Anteile der Jahrespreise": list(share_results(prices)),
    }
    inputs = [
        prices.inputs.finished(),
        *([prices.index_values.grid] if prices.index_values else []),
    ]
    grid = Grid("Preise", (34, 27, 13, 13, 13, 8, 13, 13, 12, 24), check_column="I")
    grid.line(f"{sheet.title} {sheet.tariff_name}", "title")
    grid.line(warning, "warning")
    facts = (sheet.publisher.name, f"Stand {german.day(sheet.stand)}", release)
    grid.line(" · ".join(filter(None, facts)))
    where = german.listing(f"„{other.name}“" for other in inputs)
    grid.line(
        f"Diese Mappe rechnet das Preisblatt mit Formeln nach. Ändern Sie eine gelbe Zelle unter "
        f"{where}, so ändern sich die Preise. Jeder Schritt steht unter „Rechnung“."
    )
    grid.add(_verdict(prices.steps.grid))
    grid.head(
        *("Preis", "Zeitraum", "Einheit", "Netto berechnet", "Netto laut Preisblatt", "USt. in %"),
        *("Brutto berechnet", "Brutto laut Preisblatt", "Abgleich", "Hinweis"),
    )
    for title, results in sections.items():
        grid.line(title if results else "", "group")
        _add_results(grid, results, prices)
    grid.add()
    grid.line(_PROVISIONAL if labels.provisional(*figures.all_values()) else "")
    grid.line(_LIMITS)
    if note := licence_note(figures):
        grid.line(note)
        inputs[-1].add()
        inputs[-1].line(note)
    return [grid, *inputs, prices.steps.grid]


def _price_results(prices: Prices) -> Iterator[Result]:
    for period in prices.figures.stretches:
        days = prices.days(period.first, period.last)
        for value in period.values:
            cells, name = prices.cells(value, period), labels.full_name(value, period.values)
            band = labels.band_note(value, period.values) if value.variant else ""
            note = ", ".join(filter(None, (band, *labels.conditions(value), *labels.marks(value))))
            if value.is_percentage:
                yield Result(name, days, value.rows[0], cells.net, None, note=note)
                continue
            for row in value.rows:
                yield Result(name, days, row, *cells.rows[row.unit], value.vat_percent, note)


def _add_results(grid: Grid, results: Sequence[Result], prices: Prices) -> None:
    for result in results:
        row, stated = grid.next_row, result.stated
        compared = [(result.net._replace(text=f"D{row}"), f"E{row}", stated.net)]
        vat, gross = Cell(""), (Cell(""), Cell(""))
        if result.gross:
            compared.append((result.gross._replace(text=f"G{row}"), f"H{row}", stated.gross))
            gross = _beside(result.gross, stated.gross)
        if percent := result.vat_percent:
            vat = Cell(percent.value, "plain", "General", prices.vat(percent).text)
        names = result.name, result.days, german.unit(stated.unit)
        grid.add(
            *names, *_beside(result.net, stated.net), vat, *gross, check(*compared), result.note
        )


def _beside(cell: Term, stated: Amount) -> tuple[Cell, Cell]:
    shown_as = number_format(stated)
    return (
        Cell(cell.value, "result", shown_as, f"Rechnung!{cell.text}"),
        Cell(stated.value, "stated", shown_as),
    )


def _verdict(steps: Grid) -> Cell:
    checks = f"Rechnung!F1:F{len(steps.rows)}"
    faults = f'COUNTIF({checks},"{DIFFERS}")+COUNTIF({checks},"{FAILS}")'
    agrees = all(row[-1].value == AGREES for row in steps.rows if row and row[-1].formula)
    formula = f'IF({faults}=0,"{ALL_AGREE}","{SOME_DIFFER}")'
    return Cell(ALL_AGREE if agrees else SOME_DIFFER, "verdict", formula=formula)
