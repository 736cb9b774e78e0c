"""What a clerk does in the screen Tarife, as steps on a page in Chromium.

Fields are found by their labels. Each step begins and ends on the page of the tariff.
"""


def settled(page):
    """Wait until the rows and the worked lines belong to what has been typed."""
    page.wait_for_selector("form[data-busy]", state="detached")


def enter(scope, entries):
    """Fill in each label's field, after opening the folds around it."""
    for label, text in entries.items():
        field = scope.get_by_label(label, exact=label != "Von").first
        closed = field.locator("xpath=ancestor::details[not(@open)]/summary")
        while closed.count():
            closed.first.click()
        if text is True:
            field.check()
        elif field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(label=text)
        else:
            field.fill(text)


def save(page):
    settled(page)
    page.get_by_role("button", name="Speichern").click()
    page.get_by_text("Gespeichert:").wait_for()


def new_tariff(page, name, first_day):
    page.goto("/tarife/")
    page.get_by_role("link", name="Neuer Tarif").click()
    enter(page, {"Name des Tarifs": name, "Gilt ab": first_day})
    page.get_by_role("button", name="Tarif anlegen").click()


def state_tariff_data(page, entries):
    page.get_by_role("link", name="Angaben zum Tarif").click()
    enter(page, entries)
    save(page)


def fixed(value, **more):
    return {"Art": "fester Wert", "Wert": value, **more}


def from_index(index, window, **more):
    """`index` is its name in the list, or None for that of the symbol whose base value this is."""
    return {"Art": "Wert eines Index", **({"Index": index} if index else {}), **window, **more}


def months(first, last):
    mode = "Mittelwert von Monaten vor der Anpassung"
    return {"Bezugszeitraum": mode, "Von": first, "Bis": last}


def period(text):
    return {"Bezugszeitraum": "Mittelwert eines festen Zeitraums", "Zeitraum": text}


def on_day(day):
    return {"Bezugszeitraum": "Wert an einem festen Tag", "Tag": day}


PREVIOUS_YEAR = {"Bezugszeitraum": "Mittelwert des Vorjahres"}
ON_ADJUSTMENT = {"Bezugszeitraum": "Wert zum Anpassungstermin"}


def state_symbol(page, name, entries):
    row = page.locator(f"#zeichen-{name}")
    for label, text in entries.items():
        if label in ("Börsenprodukt", "Steht für"):
            settled(page)  # these appear once the kind and the index are known
        enter(row, {label: text})


def type_clause_price(page, entries, symbols):
    """Fill in the form of a new price with a clause, and stay in it."""
    page.get_by_role("link", name="Preis mit Formel").click()
    enter(page, entries)
    settled(page)
    for name, symbol in symbols.items():
        state_symbol(page, name, symbol)
    settled(page)


def result_on(page, day):
    """Return the text of the result for the day."""
    enter(page, {"Rechnen für den": day})
    settled(page)
    return " ".join(page.locator("#stand").inner_text().split())


def add_meters(page, name, meters):
    """`meters` are triples of name, limit and net price."""
    page.get_by_role("link", name="Preis nach Zählergröße").click()
    enter(page, {"Name des Preises": name})
    for number, meter in enumerate(meters, 1):
        row = page.get_by_role("group", name=f"Zeile {number}")
        row.wait_for()
        labels = ("Bezeichnung", "Bis einschließlich", "Preis netto")
        enter(row, dict(zip(labels, meter, strict=True)))
    save(page)


def change_meters(page, name, day, prices):
    card = page.get_by_role("article").filter(has_text=name)
    card.get_by_role("link", name="Ab einem Tag ändern").click()
    enter(page, {"Gilt ab dem": day})
    for number, price in enumerate(prices, 1):
        enter(page.get_by_role("group", name=f"Zeile {number}"), {"Preis netto": price})
    save(page)


# The tariff "plus", as its published sheet states it. The indices are named as in the example.
PLUS_INDICES = {
    "G": "Erdgas-Terminpreis THE, Saisonprodukt",
    "H": "Altholzindex",
    "CO2": "CO₂-Preis im EU-Emissionshandel",
    "W": "Wärmepreisindex",
    "E": "Stundenentgelt TV-V, Gruppe 5, Stufe 4",
    "I": "Investitionsgüterindex",
    "GS": "Gasspeicherumlage",
    "RB": "RLM-Bilanzierungsumlage",
}
_HALF_YEARLY = {
    "Anpassungstermine": "1. April und 1. Oktober",
    "Summanden in der Klammer runden": "4 Stellen, gerundet",
}
_SUMMER = months("April des Vorjahres", "September des Vorjahres")
_SECOND_HALF = months("Juli des Vorjahres", "Dezember des Vorjahres")


def _rebased(year):
    return {"Umbasieren ab Basisjahr": year, "Wert runden": "1 Stelle, gerundet"}


def type_plus_energy_price(page, indices=PLUS_INDICES):
    clause = (
        "AP = AP₀ × (0,4 × G/G₀ + 0,06 × H/H₀ + 0,07 × CO2/CO2₀\n"
        "+ 0,15 · W/W₀ + 0,16 · E/E₀ + 0,16 · I/I₀)"
    )
    price = {"Name des Preises": "Arbeitspreis", "Einheit": "€/MWh", "Formel": clause}
    fuel, winter = {"Steht für": "Brennstoffkosten"}, period("Oktober 2022 bis März 2023")
    symbols = {
        "AP_0": fixed("134,11"),
        "G": from_index(indices["G"], _SUMMER, Börsenprodukt="{Saison}-{JJ}", **fuel),
        "G_0": from_index(None, winter, Börsenprodukt="Win-23"),
        "H": from_index(indices["H"], _SUMMER, **fuel),
        "H_0": from_index(None, winter),
        "CO2": from_index(indices["CO2"], PREVIOUS_YEAR, Börsenprodukt="Dec-{JJ}"),
        "CO2_0": from_index(None, period("2022"), Börsenprodukt="Dec-23"),
        "W": from_index(indices["W"], _SECOND_HALF, **{"Steht für": "Wärmemarkt"}),
        "W_0": from_index(None, period("Januar bis Juni 2023")),
        "E": from_index(indices["E"], ON_ADJUSTMENT),
        "E_0": from_index(None, on_day("01.10.2023")),
        "I": from_index(indices["I"], _SECOND_HALF),
        "I_0": from_index(None, period("Januar bis Juni 2023"), **_rebased("2015")),
    }
    type_clause_price(page, {**price, **_HALF_YEARLY, "Zweite Einheit": "ct/kWh"}, symbols)


def type_plus_capacity_price(page, indices=PLUS_INDICES):
    clause = "GP = GP₀ × (0,50 × E/E₀ + 0,50 × I/I₀)"
    price = {"Name des Preises": "Grundpreis", "Einheit": "€/kW/Jahr", "Formel": clause}
    symbols = {
        "GP_0": fixed("42,91"),
        "E": from_index(indices["E"], ON_ADJUSTMENT),
        "E_0": from_index(None, on_day("01.08.2013")),
        "I": from_index(indices["I"], _SECOND_HALF),
        "I_0": from_index(None, period("März bis August 2013"), **_rebased("2010")),
    }
    type_clause_price(page, {**price, **_HALF_YEARLY}, symbols)


def type_plus_levy_price(page, indices=PLUS_INDICES):
    price = {
        "Name des Preises": "Umlagenpreis",
        "Einheit": "€/MWh",
        "Formel": "UP = (GS + RB) / UF + GF",
        "Anpassungstermine": "01.01., 01.07.",
        "Gilt ab": "01.01.2024",
    }
    symbols = {name: from_index(indices[name], ON_ADJUSTMENT) for name in ("GS", "RB")}
    type_clause_price(page, price, {**symbols, "UF": fixed("0,98"), "GF": fixed("1,00")})


def add_plus_meters(page):
    meters = [
        ("bis DN 20", "2,5 m³/h", "30,68"),
        ("DN 25 und DN 40", "10 m³/h", "110,44"),
        ("DN 50", "15 m³/h", "147,25"),
        ("DN 80 und DN 100", "60 m³/h", "177,93"),
        ("DN 150", "150 m³/h", "214,74"),
    ]
    add_meters(page, "Verrechnungspreis", meters)
    prices = ["82,84", "220,88", "382,85", "462,62", "558,32"]
    change_meters(page, "Verrechnungspreis", "01.01.2025", prices)


def state_plus(page, indices=PLUS_INDICES):
    """State all of the tariff "plus". Its indices must exist."""
    new_tariff(page, "Fernwärme Plus", "01.04.2024")
    for type_price in (type_plus_energy_price, type_plus_capacity_price, type_plus_levy_price):
        type_price(page, indices)
        save(page)
    add_plus_meters(page)
