"""The cures of findings in terms of the workbench's fields, where the checks speak of YAML."""

from site_builder.checks.finding import Finding
from site_builder.model.problems import Problem

_NETWORK = "Ergänzen Sie das beim Tarif unter „Angaben zum Tarif“, „Kennzahlen des Netzes“."
_BALANCE = f"{_NETWORK} Nötig sind „Eingespeist in MWh“ und „Geliefert in MWh“."
_ROLE = (
    "Öffnen Sie beim passenden Formelzeichen „Mehr“, und wählen Sie bei „Steht für“ {}. "
    "Passt keines, lassen Sie die Klausel rechtlich prüfen."
)
_IF_MEANT = "nehmen Sie die Warnung mit Begründung hin."
CURES = {
    "missing-source": "Tragen Sie beim Index „Herausgeber“ und „Internetadresse“ ein.",
    "source-without-link": "Tragen Sie beim Index die „Internetadresse“ ein.",
    "open-ended-value": "Sehen Sie nach, ob es einen neueren Wert gibt, und füllen Sie dann beim "
    "Index „Gilt sicher bis“ aus.",
    "provisional-value": "Tragen Sie den endgültigen Wert ein, sobald er veröffentlicht ist. Gilt "
    f"laut Vertrag der zuerst veröffentlichte, {_IF_MEANT}",
    "missing-network-losses": _BALANCE,
    "losses-without-reference": _BALANCE,
    "missing-primary-energy-factor": _NETWORK,
    "missing-renewable-share": _NETWORK,
    "missing-market-element": _ROLE.format("„Wärmemarkt“"),
    "missing-cost-element": _ROLE.format("„Brennstoffkosten“ oder „andere Kosten“"),
    "missing-gross-per-kwh": "Tragen Sie beim Preis ct/kWh als „Zweite Einheit“ ein.",
    "base-year-mismatch": "Verwenden Sie für beide dieselbe Basis, oder füllen Sie beim Basiswert "
    "unter „Mehr“ das Feld „Umbasieren ab Basisjahr“ aus.",
    "sum-billed-twice": "Wählen Sie beim Preis unter „Abrechnung“ bei „Wird berechnet“: „nie, der "
    "Preis dient der Information“.",
    "uncovered-change": "Legen Sie unter „Preisblätter“ einen Entwurf für diesen Tag an, und geben "
    "Sie ihn frei. Endet der Tarif vorher, füllen Sie unter „Angaben zum Tarif“ „Gilt bis“ aus.",
    "fuel-share-left-out": "Nehmen Sie den Teil „Änderungen“ ins PDF auf. Erfahren Ihre Kunden den "
    f"Anteil auf anderem Weg, {_IF_MEANT}",
    "vat-not-statutory": "Stellen Sie die „Umsatzsteuer“ bei Preis, Tarif und Preisblatt auf den "
    f"gesetzlichen Satz zurück. Ist der Satz gewollt, {_IF_MEANT}",
}
STALE_BASE_VALUE = (
    "Öffnen Sie beim Basiswert „Mehr“. Soll er umgerechnet werden, tragen Sie {old_base} bei "
    "„Umbasieren ab Basisjahr“ ein. Steht er schon auf der neuen Basis, tragen Sie {new_base} bei "
    "„Festes Basisjahr“ ein. Mehr dazu steht in der Hilfe."
)


def cure_for(message: Problem | Finding) -> str:
    if "old_base" in message.details:
        return STALE_BASE_VALUE.format_map(message.details)
    return CURES.get(message.name, message.cure) if isinstance(message, Finding) else message.cure
