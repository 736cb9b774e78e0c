"""The words of a sheet beside those of the sheet before, with the differences marked."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Literal

from site_builder.pricing.results import PriceValue
from site_builder.sheets import german, labels, provenance
from site_builder.sheets.abridging import pdf_contents
from site_builder.sheets.document import Prose, Sheet, Table
from site_builder.sheets.postponements import postponement_sentences
from site_builder.sheets.review_pairs import PricePair, Side, Status, prices_by_fact, status_of

# A number or a name is marked whole, so that 0.45 to 0.40 is not shown as 45 to 40.
_WORDS = re.compile(r"\w+(?:[.,]\d+)*|\s+|.")
_VAT_FOR_PERIOD = {"split": "", "last-day": "Steuersatz des letzten Tages"}
_LAYOUTS = {"annex": "Anlage", "sheet": "Preisblatt", "annual": "Jahresübersicht"}


@dataclass(frozen=True, slots=True)
class Piece:
    kind: Literal["same", "removed", "inserted"]
    text: str


@dataclass(frozen=True, slots=True)
class WordingRow:
    """One text before and after. `pieces` holds both, split into same, removed and inserted."""

    subject: str
    status: Status
    old: str
    new: str
    pieces: tuple[Piece, ...]
    formula: bool = False


def wording_rows(
    sheet: Sheet, previous: Sheet | None, pairs: Sequence[PricePair]
) -> tuple[WordingRow, ...]:
    """Compare all texts of two sheets, except those of a dropped price, which has its own row."""
    of_prices = prices_by_fact(
        (texts, pair.new)
        for pair in pairs
        if pair.new
        for texts in _side_by_side(_price_texts(pair.old), _price_texts(pair.new))
    )
    whole = _side_by_side(_sheet_texts(previous) if previous else {}, _sheet_texts(sheet))
    return (
        *(_row(aspect, old, new, prices) for (aspect, old, new), prices in of_prices.items()),
        *(_row(*texts) for texts in whole),
    )


def _side_by_side(old: dict[str, str], new: dict[str, str]) -> Iterator[tuple[str, str, str]]:
    for aspect in new:
        before, after = old.get(aspect, "").strip(), new[aspect].strip()
        if before or after:
            yield aspect, before, after


def _row(aspect: str, old: str, new: str, prices: str = "") -> WordingRow:
    formula = aspect.startswith("Formel")
    # Neither spaces in a formula nor the line breaks within a paragraph reach the sheet.
    old, new = (" ".join(text.split()) if formula else _unwrapped(text) for text in (old, new))
    if formula and old.replace(" ", "") == new.replace(" ", ""):
        old = new
    subject = f"{prices}: {aspect}" if prices else aspect
    status = status_of(old or None, new or None)
    return WordingRow(subject, status, old, new, _word_diff(old, new), formula)


def _unwrapped(markdown: str) -> str:
    return re.sub(r"(?<!\n)\n(?![\n|#>]| *(?:[-*+]|\d+\.) ) *", " ", markdown)


def _word_diff(old: str, new: str) -> tuple[Piece, ...]:
    if old == new:
        return (Piece("same", new),)
    before, after = _WORDS.findall(old), _WORDS.findall(new)
    runs: list[tuple[bool, str, str]] = []
    for tag, i, j, k, n in SequenceMatcher(None, before, after).get_opcodes():
        removed, inserted = "".join(before[i:j]), "".join(after[k:n])
        # A lone space between two changes joins them, so that a new phrase reads as one.
        same = tag == "equal" and not (removed == " " and runs and before[j:] + after[n:])
        if runs and not same and not runs[-1][0]:
            _, earlier_removed, earlier_inserted = runs.pop()
            removed, inserted = earlier_removed + removed, earlier_inserted + inserted
        runs.append((same, removed, inserted))
    pieces = []
    for same, removed, inserted in runs:
        changed = [Piece("removed", removed), Piece("inserted", inserted)]
        pieces += [Piece("same", inserted)] if same else changed
    return tuple(piece for piece in pieces if piece.text)


def _price_texts(side: Side | None) -> dict[str, str]:
    if side is None:
        return {}
    value = side.value
    conditions = (labels.band(value, side.variants), labels.banding(value))
    texts = {
        "Name": value.name,
        "Name der Variante": labels.variant(value, side.variants),
        "Formel": value.calculation.formula if value.calculation else "",
        "Rundung": _rounding(value),
        "Vereinbart": "als Bruttopreis" if value.agreed_gross else "",
        "Umsatzsteuer": "" if value.is_percentage else german.percent(value.vat_percent),
        "Einheiten": ", ".join(german.unit(row.unit) for row in value.rows),
        "Bedingungen": "; ".join(filter(None, (*conditions, *labels.conditions(value)))),
        "Fundstelle": value.reference,
        "Beschreibung": value.description,
        "Hinweis": value.note,
    }
    for symbol in value.inputs:
        texts[f"Formel für {symbol.key}"] = symbol.formula
        facts = [symbol.show, symbol.name, symbol.description]
        if reading := symbol.reading:
            facts += [reading.name, provenance.source(reading.source), reading.source.url]
            facts.append(reading.description)
        texts[f"Angaben zu {symbol.key}"] = " · ".join(dict.fromkeys(filter(None, facts)))
    return texts


def _rounding(value: PriceValue) -> str:
    rules = value.rules
    stages = {
        **{"Mittelwerte": rules.means, "Verhältnisse": rules.ratios, "Summanden": rules.terms},
        **{"Faktor": rules.factor, "Nettopreis": rules.net, "Bruttopreis": rules.gross},
    }
    facts = [f"{name} {german.roundings(rule)}" for name, rule in stages.items() if rule]
    facts += ["brutto aus dem ungerundeten Nettopreis"] if rules.gross_from == "exact" else []
    for own in value.unit_roundings:
        unit, rules_of_unit = german.unit(own.unit), {"netto": own.net, "brutto": own.gross}
        facts += [
            f"{kind} in {unit} {german.roundings(r)}" for kind, r in rules_of_unit.items() if r
        ]
        facts += [f"{unit} aus dem ungerundeten Nettopreis"] if own.net_from == "exact" else []
    return "; ".join(facts)


def _sheet_texts(sheet: Sheet) -> dict[str, str]:
    return {
        "Titel": sheet.title,
        "Name des Tarifs": sheet.tariff_name,
        "Aufbau": _LAYOUTS[sheet.layout],
        "Auszug im PDF": pdf_contents(sheet),
        "Herausgeber": ", ".join(filter(None, vars(sheet.publisher).values())),
        "Umsatzsteuer eines Zeitraums": _VAT_FOR_PERIOD[sheet.figures.vat_for_period],
        "Mitteilungen": "\n\n".join(sheet.notices),
        "Verschobene Anpassungen": "\n\n".join(postponement_sentences(sheet.figures)),
        "Hinweise zu den Preisen": _prose(sheet, "preise"),
        "Angaben zum Wärmenetz": _network(sheet),
        "Preisänderungsklausel": _prose(sheet, "klausel"),
    }


def _prose(sheet: Sheet, section_id: str) -> str:
    blocks = section.blocks if (section := sheet.section(section_id)) else ()
    return "\n\n".join(block.markdown.strip() for block in blocks if isinstance(block, Prose))


def _network(sheet: Sheet) -> str:
    blocks = section.blocks if (section := sheet.section("netz")) else ()
    facts = []
    for table in (block for block in blocks if isinstance(block, Table)):
        facts.append(table.head[0][-1].text)
        rows = (row for group in table.groups for row in group.rows)
        facts += [" ".join(cell.text for cell in row.cells) for row in rows]
    return "; ".join(facts)
