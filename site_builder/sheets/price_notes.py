"""The small print under a table of prices, wherever that table is shown."""

from collections.abc import Iterable

from site_builder.pricing.billing.yearly import VariantShares
from site_builder.pricing.figures import Figures
from site_builder.pricing.results import PriceValue
from site_builder.sheets.totals import Total

_LAST_DAY = "Ein Abrechnungszeitraum wird ganz mit dem Steuersatz seines letzten Tages besteuert."
_PROVISIONAL = (
    "Ein vorläufiger Preis beruht auf einem Indexwert, den sein Herausgeber noch ändern kann."
)
_ROUNDED_TOTAL = (
    "Der Gesamtpreis wird aus der Summe der Nettopreise berechnet und erst dann gerundet. "
    "Deshalb weicht er von der Summe der einzeln gerundeten Bruttopreise ab."
)
_ROUNDED_SHARES = (
    "Die Bruttosumme der Anteile wird aus deren Nettosumme berechnet. Deshalb weicht sie von "
    "der Summe der einzeln gerundeten Bruttobeträge ab."
)


def price_notes(
    figures: Figures,
    values: Iterable[PriceValue],
    totals: Iterable[Total],
    shares: Iterable[VariantShares] = (),
) -> list[str]:
    notes = (
        (_LAST_DAY, figures.vat_for_period == "last-day"),
        (_ROUNDED_TOTAL, any(not total.is_sum_of_gross for total in totals)),
        (_ROUNDED_SHARES, not all(map(_adds_up, shares))),
        (_PROVISIONAL, any(value.provisional for value in values)),
    )
    return [note for note, applies in notes if applies]


def _adds_up(variant: VariantShares) -> bool:
    return variant.gross.value == sum(share.tax.gross.value for share in variant.shares)
