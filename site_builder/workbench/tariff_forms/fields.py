"""The fields of a tariff and of a price that stand for one setting each."""

from collections.abc import Mapping

from site_builder.workbench.tariff_forms import notations as n
from site_builder.workbench.tariff_forms.sections import Field

NAME = Field("name", "Name des Tarifs", n.LINE, "So lesen ihn Ihre Kunden, etwa „Fernwärme Nord“.")
FROM = Field("from", "Gilt ab", n.DAY)
UNTIL = Field("until", "Gilt bis", n.DAY, "Leer, wenn kein Ende feststeht.")
ADJUSTS = Field("adjusts", "Anpassungstermine", n.SCHEDULE, "Etwa „1. April, 1. Oktober“.")
PLACES = Field(
    "places",
    "Orte",
    n.several(n.LINE, ","),
    "Orte, Stadtteile und Postleitzahlen, nach denen Kunden suchen, durch Komma getrennt.",
)
POSTPONED = Field(
    "postponed",
    "Verschobene Anpassungen",
    n.POSTPONED,
    "Je Zeile der Termin und der neue Tag: „01.04.2024: 01.06.2024“ oder „01.10.2024: entfällt“.",
)
_VAT_KINDS = {
    "": "wie gesetzlich für Fernwärme",
    "heat": "gesetzlicher Satz für Fernwärme",
    "standard": "allgemeiner Satz",
    "reduced": "ermäßigter Satz",
    "none": "keine Umsatzsteuer",
    "19": "immer 19 %",
    "7": "immer 7 %",
}
VAT = Field("vat", "Umsatzsteuer", n.choice(_VAT_KINDS, {"19": 19, "7": 7}))

_STEP = n.rounding("ungerundet", may_be_off=True)
_RESULT = n.rounding("wie üblich: 2 Stellen, bei €/kWh 4")
_GROSS_FROM = {"": "wie üblich: gerundet", "rounded": "gerundet", "exact": "ungerundet"}
ROUNDING = (
    Field("round.net", "Nettopreis runden", _RESULT),
    Field("round.gross", "Bruttopreis runden", _RESULT),
    Field("round.means", "Mittelwerte runden", _STEP),
    Field("round.ratios", "Verhältnisse wie G/G₀ runden", _STEP),
    Field("round.terms", "Summanden in der Klammer runden", _STEP),
    Field("round.factor", "Summe der Klammer runden", _STEP),
    Field("round.gross_from", "Nettopreis für die Umsatzsteuer", n.choice(_GROSS_FROM)),
)

_LAYOUTS = {
    "": "wie üblich: Preisblatt",
    "sheet": "Preisblatt",
    "annex": "Anlage zum Vertrag",
    "annual": "Jahrespreisblatt",
}
_SECTIONS = {
    "prices": "Preise",
    "calculation": "Berechnung",
    "changes": "Änderungen",
    "appendix": "Anhang",
}
_VAT_FOR_PERIOD = {
    "": "wie üblich: jeder Tag mit seinem Satz",
    "split": "jeder Tag mit seinem Satz",
    "last-day": "alles mit dem Satz des letzten Tages",
}
TARIFF: Mapping[str, tuple[Field, ...]] = {
    "": (NAME, FROM, UNTIL, ADJUSTS, PLACES),
    "Texte": (
        Field("description", "Einleitung", n.TEXT, "Für wen der Tarif gilt, in ein, zwei Sätzen."),
        Field("clause", "Wortlaut der Preisänderungsklausel", n.TEXT),
        Field("note", "Anmerkung auf jedem Preisblatt", n.TEXT),
        Field("notice", "Hervorgehobener Hinweis", n.LINE),
    ),
    "Preisblatt und PDF": (
        Field("title", "Überschrift", n.LINE, "Ohne Angabe „Preisblatt“."),
        Field("layout", "Aufbau", n.choice(_LAYOUTS)),
        Field("sections", "Das PDF enthält", n.ticks(_SECTIONS), "Ohne Auswahl enthält es alles."),
    ),
    "Kennzahlen des Netzes": (
        Field(
            "network.name",
            "Name des Netzes",
            n.LINE,
            "Tarife mit demselben Netz teilen sich im Preisvergleich eine Zeile.",
        ),
        Field("network.state", "Bundesland", n.LINE),
        Field("network.town", "Stadt", n.LINE),
        Field("network.capacity_mw", "Netzgröße, MW", n.COUNT),
        Field("network.year", "Jahr der Kennzahlen", n.YEAR),
        Field("network.fed_in_mwh", "Eingespeist in MWh", n.COUNT),
        Field("network.delivered_mwh", "Geliefert in MWh", n.COUNT),
        Field(
            "network.losses_mwh", "Netzverluste in MWh", n.COUNT, "Zwei der drei Mengen genügen."
        ),
        Field("network.primary_energy_factor", "Primärenergiefaktor", n.NUMBER),
        Field("network.renewable_percent", "Erneuerbar in %", n.SHARE),
        Field("network.chp_percent", "Aus Kraft-Wärme-Kopplung, %", n.SHARE),
        Field("network.co2_g_per_kwh", "CO₂ in g je kWh", n.COUNT),
        Field(
            "network.fuel_mix",
            "Energieträger",
            n.pairs(n.LINE, n.SHARE, "Erdgas: 62"),
            "Je Zeile ein Anteil in Prozent, etwa „Erdgas: 62“.",
        ),
    ),
    "Umsatzsteuer": (
        VAT,
        Field("vat_for_period", "Wechselt der Satz im Zeitraum", n.choice(_VAT_FOR_PERIOD)),
    ),
    "Rundung für alle Preise": ROUNDING,
    "Verschobene Anpassungen": (POSTPONED,),
}
CASE_QUANTITIES = {
    "flow": "Volumenstrom, l/h",
    "m3": "Wasser, m³ im Jahr",
    "m2": "Fläche, m²",
    "dwellings": "Wohneinheiten",
}

PRICE_NAME = Field("name", "Name des Preises", n.LINE, "Etwa „Arbeitspreis“.")
UNIT = Field("unit", "Einheit", n.UNIT, "Etwa ct/kWh, €/Jahr")
VALUES = {
    "formula": Field(
        "formula",
        "Formel",
        n.FORMULA,
        "Fügen Sie die Formel so ein, wie sie im Vertrag steht: AP = AP₀ × (0,4 + 0,6 × G/G₀).",
    ),
    "net": Field("net", "Preis netto", n.NUMBER),
    "gross": Field("gross", "Preis brutto", n.NUMBER),
}
_BANDINGS = {
    "": "keine Staffel (Zähler oder Auswahl)",
    "whole": "Stufen: eine Stufe gilt für die ganze Menge",
    "zones": "Zonen: jede Zone gilt für ihren Anteil",
}
BANDING = Field("banding", "Art der Staffel", n.choice(_BANDINGS))
SEASON = Field("season", "Nur in den Monaten", n.SEASON, "Etwa „Oktober bis März“.")
_BILLED = {
    "": "wie für die Einheit üblich",
    "true": "immer",
    "optional": "nur auf Wunsch (Wahlleistung)",
    "false": "nie, der Preis dient der Information",
}
_PRO_RATA = {
    "": "wie für die Einheit üblich",
    "days": "nach Tagen des Kalenderjahres",
    "days/365": "nach Tagen, geteilt durch 365",
    "months": "nach Monaten",
}
PRICE: Mapping[str, tuple[Field, ...]] = {
    "Rundung": ROUNDING,
    "Zweite Einheit und Texte": (
        Field("also", "Zweite Einheit", n.several(n.UNIT, ";", False), "Etwa ct/kWh neben €/MWh."),
        Field("reference", "Stelle im Vertrag", n.LINE, "Etwa „Ziffer 3.2“."),
        Field("description", "Wofür der Preis gezahlt wird", n.TEXT),
        Field("note", "Anmerkung", n.TEXT),
    ),
    "Abrechnung": (
        Field("billed", "Wird berechnet", n.choice(_BILLED, {"true": True, "false": False})),
        Field("pro_rata", "Für einen Teil des Jahres", n.choice(_PRO_RATA)),
        Field("minimum", "Mindestmenge", n.QUANTITY, "Etwa 10 kW"),
        Field("per_started", "Je angefangene", n.QUANTITY, "Etwa 1 kW"),
        SEASON,
    ),
    "Gültigkeit und Umsatzsteuer": (FROM, UNTIL, VAT, POSTPONED),
}
LINKS = {
    "of": ("Zuschlag auf diese Preise", "Ein negativer Prozentsatz ist ein Rabatt."),
    "scales": ("Oder Faktor für diese Preise", "Sie werden mit dem Prozentsatz multipliziert."),
    "instead_of": ("Ersetzt auf Wunsch diese Preise", ""),
}
