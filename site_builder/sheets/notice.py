"""The public notice of a sheet (AVBFernwärmeV § 4(2)), in the blocks that a sheet is made of."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise

from site_builder.model.periods import ONE_DAY
from site_builder.model.tariff import SECTIONS
from site_builder.pricing.figures import Figures
from site_builder.pricing.results import PriceValue
from site_builder.pricing.transitions import Transition, transitions
from site_builder.sheets import captions, fuel_share, german, price_notes, totals
from site_builder.sheets.document import Block, Change, Paragraph, Prose, Section, Sheet
from site_builder.sheets.notice_table import listed_later, notice_table
from site_builder.sheets.postponements import postponement_sentences

TITLE = "Öffentliche Bekanntmachung"
_DRAFT = f"{captions.DRAFT}: Diese Preise sind noch nicht verbindlich. Nicht veröffentlichen."


def notice_steps(figures: Figures, previous: Figures | None) -> list[Transition]:
    """Return the step to the sheet's first prices, then one for each later day that it states."""
    first = Transition(figures.stand, (), figures.values_on(figures.stand))
    steps = [*([] if previous else [first]), *transitions(figures, previous)]
    if figures.lists_periods:
        return steps
    announced = [pair for periods in figures.by_price().values() for pair in pairwise(periods)]
    for day in sorted({coming.first for _, coming in announced}):
        pairs = [(now, coming) for now, coming in announced if coming.first == day]
        before = tuple(value for now, _ in pairs for value in now.values)
        steps.append(
            Transition(day, before, tuple(v for _, coming in pairs for v in coming.values))
        )
    return steps


def compose_notice(
    sheet: Sheet, previous: Figures | None, last_day: date | None, household: str, address: str
) -> Sheet:
    """Return the notice, which is set like a sheet.

    `previous` holds the prices that the sheet is compared with, and `last_day` is its end on the
    tariff's timeline. `address` is that of its web page, if known.
    """
    figures = sheet.figures
    steps = notice_steps(figures, previous)
    prices: tuple[Block, ...] = (
        Paragraph(" ".join([_announcement(sheet, steps), *_basis(steps), *_vat_changes(steps)])),
        notice_table(steps, sums_later_steps=figures.lists_periods),
        *map(Paragraph, [*_unchanged_for_now(steps), *postponement_sentences(figures)]),
        Paragraph(" ".join(_small_print(sheet, previous, steps)), small=True),
        *(replace(b, small=True) for b in sheet.sections[0].blocks if isinstance(b, Prose)),
    )
    sections = (
        Section("preise", f"Wärmepreise ab {german.day(sheet.stand)}", prices),
        sheet.section("berichtigung"),
        _causes_section(sheet),
        Section(
            "folgen", "Was das für Sie bedeutet", (Paragraph(household), _more(sheet, address))
        ),
    )
    notices = [_DRAFT] if sheet.draft else []
    if last_day and any(step.day > last_day for step in steps) and figures.lists_periods:
        notices.append(
            f"Was hier für die Zeit nach dem {german.day(last_day)} steht, ist überholt."
        )
    return replace(
        sheet,
        title=TITLE,
        validity=german.validity(sheet.stand, last_day),
        sections=tuple(filter(None, sections)),
        notices=(*notices, *sheet.notices),
        pdf_sections=SECTIONS,
    )


def explained_changes(sheet: Sheet) -> list[Change]:
    """Return the sheet's own account of each change. A release has frozen these."""
    section = sheet.section("aenderung")
    return [b for b in section.blocks if isinstance(b, Change)] if section else []


def follows_clause(value: PriceValue) -> bool:
    """Whether the price moves with the date. A formula of constants only is a fixed price."""
    return any(symbol.moves for symbol in value.inputs)


def _announcement(sheet: Sheet, steps: Sequence[Transition]) -> str:
    later = "; spätere Änderungen stehen mit ihrem Datum dabei" if steps[1:] else ""
    return (
        f"Nach § 4 Abs. 2 AVBFernwärmeV geben wir bekannt: Ab dem {german.day(sheet.stand)} gelten "
        f"im Tarif „{sheet.tariff_name}“ die folgenden Preise{later}."
    )


def _unchanged_for_now(steps: Sequence[Transition]) -> Iterator[str]:
    prices = listed_later(steps)
    if names := german.listing(value.name for value in steps[0].after if value.id in prices):
        yield f"Unverändert bis zum genannten späteren Datum: {names}."


def _basis(steps: Sequence[Transition]) -> Iterator[str]:
    """Say what the new prices rest on. One that moves only with VAT is not among them."""
    new = [value for step in steps for value in step.begun()]
    new += [
        value
        for step in steps
        for old, value in step.pairs()
        if (old.unit, old.agreed.value) != (value.unit, value.agreed.value)
    ]
    yield "Grundlage ist Ihr Wärmeliefervertrag."
    if by_clause := _with_references([value for value in new if follows_clause(value)]):
        clause = "Preisänderungsklausel (§ 24 Abs. 4 AVBFernwärmeV)"
        yield f"Nach seiner {clause} berechnen wir: {by_clause}."
    if fixed := _with_references([value for value in new if not follows_clause(value)]):
        yield f"Feste Preise: {fixed}."


def _with_references(values: Sequence[PriceValue]) -> str:
    references: dict[str, list[str]] = {}
    for value in values:
        references.setdefault(value.name, []).extend(filter(None, [value.reference]))
    return german.listing(
        f"{name} ({german.listing(found)})" if found else name for name, found in references.items()
    )


def _vat_changes(steps: Sequence[Transition]) -> Iterator[str]:
    for step in steps:
        taxed = [(old, new) for old, new in step.pairs() if not new.is_percentage]
        names: dict[str, list[str]] = {}
        for old, new in taxed:
            if old.vat_percent.value != new.vat_percent.value:
                rates = f"{german.percent(new.vat_percent)} statt {german.percent(old.vat_percent)}"
                names.setdefault(rates, []).append(new.name)
        for rates, affected in names.items():
            scope = "" if len(affected) == len(taxed) else f" für {german.listing(affected)}"
            yield f"Ab dem {german.day(step.day)} beträgt die Umsatzsteuer{scope} {rates}."


def _small_print(
    sheet: Sheet, previous: Figures | None, steps: Sequence[Transition]
) -> Iterator[str]:
    figures = sheet.figures
    if previous is None:
        yield "Ein früheres Preisblatt zum Vergleich liegt nicht vor."
    else:
        ended = previous.until if (previous.until or sheet.stand) < sheet.stand - ONE_DAY else None
        gap = f", das bis zum {german.day(ended)} galt" if ended else ""
        yield f"Verglichen wird mit dem Preisblatt vom {german.day(previous.stand)}{gap}."
    if sheet.version > 1:
        yield f"Fassung {sheet.version} des Preisblatts ersetzt dessen frühere Fassungen."
    yield "Die Bruttopreise enthalten die Umsatzsteuer, soweit sie anfällt."
    if agreed := german.listing(v.name for v in figures.all_values() if v.agreed_gross):
        yield f"{agreed}: Vereinbart ist der Bruttopreis."
    values = (value for step in steps for value in (*step.before, *step.after))
    yield from price_notes.price_notes(figures, values, totals.sheet_totals(figures))


def _causes_section(sheet: Sheet) -> Section | None:
    changes = explained_changes(sheet)
    blocks: list[Block] = [Paragraph(_causes(change)) for change in changes]
    if any(change.fuel for change in changes):
        blocks.append(Paragraph(fuel_share.METHOD, small=True))
    return Section("aenderung", "Warum sich die Preise ändern", tuple(blocks)) if blocks else None


def _causes(change: Change) -> str:
    parts = "; ".join(
        f"{cause.label}{captions.cause_suffix(cause)}{german.NBSP}{german.signed(cause.gross)}"
        for cause in change.causes
        if cause.gross.value
    )
    whole = f"{german.signed(change.total.gross)}{german.NBSP}{change.unit} brutto"
    if not change.total.gross.value:
        whole = f"brutto gleich, netto {german.signed(change.total.net)}{german.NBSP}{change.unit}"
    named = german.listing(cause.label + captions.cause_suffix(cause) for cause in change.causes)
    causes = f"Davon: {parts}" if parts and change.causes[1:] else f"Ursache: {named}"
    return " ".join([f"{change.heading}: {whole}. {causes}.", *change.fuel])


def _more(sheet: Sheet, address: str) -> Block:
    parts = {
        "rechnung": "der Berechnung",
        "klausel": "dem Wortlaut der Preisänderungsklausel",
    }
    held = german.listing(words for name, words in parts.items() if sheet.section(name))
    lead = f"Das vollständige Preisblatt{f' mit {held}' if held else ''} finden Sie"
    if address:
        return Prose(f"{lead} unter <{address}>.")
    website = f" ({sheet.publisher.website})" if sheet.publisher.website else ""
    return Paragraph(f"{lead} auf unserer Website{website}.")
