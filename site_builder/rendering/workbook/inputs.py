"""The worksheets `Eingaben` and `Indexwerte`, which hold every number that a reader may change."""

from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from site_builder.model.amounts import Amount
from site_builder.model.index import Observation
from site_builder.pricing.figures import Figures
from site_builder.pricing.results import Reading
from site_builder.rendering.workbook.grid import Cell, Grid, number_format
from site_builder.rendering.workbook.terms import Arithmetic, Term, cell_term, literal, magnitude
from site_builder.sheets import german, licence, provenance

HOW_TO = "Die gelben Zellen können Sie ändern. Eine geänderte Zelle wird orange."
_MAX_NAMED_USERS = 4


class Inputs:
    """Fixed prices, base values, VAT rates and the like. Equal inputs share one cell."""

    def __init__(self) -> None:
        self.grid = grid = Grid("Eingaben", (44, 16, 28, 15, 17, 14, 34), input_column="D")
        grid.line("Eingaben", "title")
        grid.line(HOW_TO)
        grid.head(
            "Bezeichnung", "Zeichen", "Zeitraum", "Wert", "Laut Preisblatt", "Einheit", "Quelle"
        )
        self._rows: dict[Hashable, int] = {}
        self._users: dict[int, dict[str, None]] = {}

    def cell(
        self,
        name: str,
        amount: Amount | None,
        *,
        symbol: str = "",
        period: str = "",
        unit: str = "",
        source: str = "Preisblatt",
        user: str = "",
        shown_as: str = "",
    ) -> Term:
        """Return the cell for an input. `user` names the price that needs it."""
        key = (name, amount, symbol, period, unit, source)
        value = amount.value if amount else None
        if key not in self._rows:
            self._rows[key] = self.grid.next_row
            shown_as = shown_as or (number_format(amount) if amount else "")
            numbers = Cell(value, "input", shown_as), Cell(value, "stated", shown_as)
            self.grid.add(name, symbol, period, *numbers, unit, source)
        row = self._rows[key]
        if user:
            self._users.setdefault(row, {})[user] = None
        return cell_term(f"Eingaben!D{row}", value)

    def finished(self) -> Grid:
        """Return the worksheet, with the prices that use an input named under it."""
        for row, users in self._users.items():
            names, cells = list(users), self.grid.rows[row - 1]
            named = "; ".join(names) if len(names) <= _MAX_NAMED_USERS else f"{len(names)} Preise"
            cells[0] = Cell(f"{cells[0].value}\nfür {named}")
        return self.grid


class IndexValues:
    """Each index value that the sheet uses, once, in the order of time."""

    def __init__(self, figures: Figures) -> None:
        self.grid = grid = Grid("Indexwerte", (40, 18, 18, 54), input_column="B")
        grid.line("Indexwerte", "title")
        grid.line(HOW_TO)
        grid.head("Zeitraum", "Wert", "Laut Preisblatt", "Einheit, Hinweis")
        self._rows: dict[Hashable, int] = {}
        by_series: dict[Hashable, list[Reading]] = {}
        for symbol in figures.all_inputs():
            if symbol.reading and symbol.reading.observations:
                by_series.setdefault(_series(symbol.reading), []).append(symbol.reading)
        for readings in by_series.values():
            self._add_series(readings)

    def __bool__(self) -> bool:
        return bool(self._rows)

    def _add_series(self, readings: Sequence[Reading]) -> None:
        first, grid = readings[0], self.grid
        grid.line(
            german.with_note(first.name, first.product and f"Produkt {first.product}"), "group"
        )
        entries = {_key(r, entry): entry for r in readings for entry in r.observations}
        days = sorted({day for e in entries.values() if (day := e.retrieved or first.retrieved)})
        retrieved = f"abgerufen am {german.listing(map(german.short_day, days))}" if days else ""
        source = german.with_note(source_of(first), retrieved)
        grid.line(source and f"Quelle: {source}")
        unit = provenance.unit_or_base(first.unit, first.base)
        lead = "gültig ab " if first.method == "in_force" else ""
        for key, entry in sorted(entries.items(), key=lambda e: (e[1].period.kind, e[1].period)):
            self._rows[key] = grid.next_row
            value, shown_as = entry.amount.value, number_format(entry.amount)
            grid.add(
                lead + german.period(entry.period),
                Cell(value, "input", shown_as),
                Cell(value, "stated", shown_as),
                german.with_note(unit, "vorläufig" if entry.provisional else ""),
            )

    def mean(self, reading: Reading, weights: Sequence[Term], arithmetic: Arithmetic) -> Term:
        """Return the reading's one value, or the mean of its values."""
        entries = reading.observations
        rows = [self._rows[_key(reading, entry)] for entry in entries]
        values = [entry.amount.value for entry in entries]
        if len(rows) == 1:
            return cell_term(f"Indexwerte!B{rows[0]}", values[0])
        scale = max(map(magnitude, values)) * 4
        weight_rows = [int(weight.text.rpartition("D")[2]) for weight in weights] or rows
        sums, weight_sums = [], []
        for first, last in _runs(rows, weight_rows):
            cells, part = f"Indexwerte!B{rows[first]}:B{rows[last]}", slice(first, last + 1)
            if not weights:
                if last - first + 1 == len(rows):
                    return Term(f"AVERAGE({cells})", _sum(values) / len(rows), scale)
                sums.append(Term(f"SUM({cells})", _sum(values[part]), scale * (last - first + 1)))
                continue
            factors = [weight.value for weight in reading.weights[part]]
            products = [value * factor for value, factor in zip(values[part], factors, strict=True)]
            factor_cells, weight = f"{weights[first].text}:D{weight_rows[last]}", _sum(factors)
            text = f"SUMPRODUCT({cells},{factor_cells})"
            sums.append(Term(text, _sum(products), scale * magnitude(weight)))
            weight_sums.append(Term(f"SUM({factor_cells})", weight, magnitude(weight)))
        below = arithmetic.total(weight_sums) if weights else literal(len(rows))
        return arithmetic.over(arithmetic.total(sums), below)


def source_of(reading: Reading) -> str:
    return german.with_note(provenance.source(reading.source), reading.source.link)


def licence_note(figures: Figures) -> str:
    if not (data_sets := licence.data_sets_in([figures])):
        return ""
    return (
        f"Datenquelle: {licence.PROVIDER}, {licence.NAME} ({licence.URL}). "
        f"{licence.OWN_CALCULATION} Daten: {', '.join(data_sets)}"
    )


def _sum(values: Sequence[Fraction]) -> Fraction:
    return sum(values, Fraction(0))


def _series(reading: Reading) -> Hashable:
    return reading.index, reading.product, reading.base, reading.method == "in_force"


def _key(reading: Reading, entry: Observation) -> Hashable:
    return _series(reading), entry.period.first, entry.period.last, str(entry.amount)


def _runs(rows: Sequence[int], other_rows: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Yield the first and last position of each stretch in which both lists count up by one."""
    for _, run in groupby(range(len(rows)), lambda n: (rows[n] - n, other_rows[n] - n)):
        positions = list(run)
        yield positions[0], positions[-1]
