"""The worksheet `Rechnung`: one row for each step, beside the figure that the sheet has for it."""

from fractions import Fraction

from site_builder.model.amounts import Amount
from site_builder.model.rounding import Rule
from site_builder.rendering.workbook.grid import (
    AGREES,
    DIFFERS,
    FAILS,
    Cell,
    Grid,
    Style,
    number_format,
)
from site_builder.rendering.workbook.terms import CELL, Arithmetic, Term, guard_places
from site_builder.sheets import german

_MAX_SHOWN_PLACES = 8


class Steps:
    def __init__(self) -> None:
        self.grid = grid = Grid("Rechnung", (48, 54, 17, 17, 14, 13), check_column="F")
        grid.prints_row_numbers = True
        grid.line("Rechnung", "title")
        grid.line(
            "Jede Zahl unter „Berechnet“ ist eine Formel. Was mehrere Preise gemeinsam haben, "
            "wird nur beim ersten berechnet. Das innere RUNDEN auf etwa zehn Stellen entfernt "
            "nur die winzigen Rechenfehler der Tabellenkalkulation."
        )
        grid.head("Schritt", "Rechenweg", "Berechnet", "Laut Preisblatt", "Einheit", "Abgleich")
        self.arithmetic = Arithmetic(lambda term: self.shared("Zwischenergebnis", "", term))
        self._shared: dict[tuple[str, str], Term] = {}

    def add(
        self,
        name: str,
        how: str,
        term: Term,
        stated: Amount | None = None,
        unit: str = "",
        style: Style = "plain",
        shown_as: str = "",
    ) -> Term:
        """Add a row and return its cell. Without `stated`, the sheet has the term's own value."""
        row = self.grid.next_row
        cell = term._replace(text=f"C{row}", binding=CELL)
        if term.value is None:
            how = german.with_note(how, "für die Preise des Preisblatts nicht benötigt")
            self.grid.add(name, how, Cell(None, formula=term.text), "", german.unit(unit), "")
            return cell
        stated = stated or unrounded(term.value)
        shown_as = shown_as or number_format(stated)
        self.grid.add(
            Cell(name, style),
            how,
            Cell(term.value, style, shown_as, term.text),
            Cell(stated.value, "stated", shown_as),
            german.unit(unit),
            check((cell, f"D{row}", stated)),
        )
        return cell

    def shared(
        self,
        name: str,
        how: str,
        term: Term,
        stated: Amount | None = None,
        unit: str = "",
        shown_as: str = "",
    ) -> Term:
        """Like `add`, but return the earlier row if this step has been taken before."""
        if (key := (name, term.text)) not in self._shared:
            self._shared[key] = self.add(name, how, term, stated, unit, shown_as=shown_as)
        return self._shared[key]

    def result(
        self, name: str, how: str, term: Term, rule: Rule, stated: Amount, unit: str
    ) -> Term:
        """Add a row for each stage of the rounding, or one row if there is none."""
        for number, stage in enumerate(rule, 1):
            term, how = self.arithmetic.rounded(term, stage), with_rounding(how, (stage,))
            if number < len(rule):
                interim = None if term.value is None else Amount(term.value, stage.places)
                term, how = self.add(f"{name}, Zwischenrundung", how, term, interim, unit), ""
        return self.add(name, how, term, stated, unit, "result")


def with_rounding(how: str, rule: Rule) -> str:
    return german.with_note(how, german.roundings(rule))


def check(*comparisons: tuple[Term, str, Amount]) -> Cell:
    """Return the cell that says whether each term still equals the stated amount in its cell."""
    tests = [
        f"ROUND({term.text}-{address},{guard_places(term.scale, stated.places or 0)})=0"
        for term, address, stated in comparisons
    ]
    test = tests[0] if len(tests) == 1 else f"AND({','.join(tests)})"
    agrees = all(term.value == stated.value for term, _, stated in comparisons)
    formula = f'IFERROR(IF({test},"{AGREES}","{DIFFERS}"),"{FAILS}")'
    return Cell(AGREES if agrees else DIFFERS, formula=formula)


def unrounded(value: Fraction) -> Amount:
    amount = Amount.exact(value, 2)
    return amount if (amount.places or 0) <= _MAX_SHOWN_PLACES else Amount(value, None)
