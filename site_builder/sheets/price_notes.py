"""The small print under a table of prices, wherever that table is shown."""

from collections.abc import Iterable

from site_builder.pricing.results import PriceValue
from site_builder.sheets.totals import Total

PROVISIONAL = (
    "Ein vorläufiger Preis beruht auf einem Indexwert, den sein Herausgeber noch ändern kann."
)
_ROUNDED_TOTAL = (
    "Der Gesamtpreis wird aus der Summe der Nettopreise berechnet und erst dann gerundet. "
    "Deshalb weicht er von der Summe der einzeln gerundeten Bruttopreise ab."
)
ROUNDED_SHARES = (
    "Die Bruttosumme wird aus der Nettosumme berechnet und kann deshalb durch Rundung von der "
    "Summe der Bruttobeträge abweichen."
)


def price_notes(values: Iterable[PriceValue], totals: Iterable[Total]) -> list[str]:
    notes = (
        (_ROUNDED_TOTAL, any(not total.is_sum_of_gross for total in totals)),
        (PROVISIONAL, any(value.provisional for value in values)),
    )
    return [note for note, applies in notes if applies]
