"""The calculator in Chromium gives what `cost --sheet` gives, and can be used by anyone."""

import importlib
import random
import re
import shutil
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from functools import cache

import pytest

import site_builder
from site_builder.loading.project import load_project
from site_builder.model.problems import ContentError
from tests.support import ROOT
from tests.support.browser import serve
from tests.support.node_tools import axe_script
from tests.support.projects import write_project
from tests.support.random_tariffs import linked_tariff, yearly_tariff

MARKUP = """</script><img src=x> & ' " {{ 7*7 }}"""
TWO_SHEETS = "sheets: {2024-01-01: , 2024-10-01: }\n"
TARIFFS = {
    "tariffs/zones.yaml": """
name: Zonen
prices:
  AP:
    unit: ct/kWh
    banding: zones
    minimum: 5 MWh
    variants:
      a: {up_to: 20000 kWh, net: 11.125}
      b: {up_to: 150 MWh, unit: EUR/MWh, net: 95.55}
      c: {up_to: 2000 MWh, net: 8.05}
  GP:
    unit: EUR/(l/h)/a
    banding: zones
    minimum: 300 l/h
    variants:
      a: {up_to: 250 l/h, unit: EUR/month, net: 50.05}
      b: {up_to: 1000 l/h, net: 2.15}
      c: {unit: EUR/m3/h/month, net: 151.10}
"""
    + TWO_SHEETS,
    "tariffs/mixed.yaml": """
name: Gemischt
prices:
  AP:
    unit: EUR/kWh
    variants:
      winter: {season: 10..3, net: 0.1235}
      summer: {season: 4..9, net: 0.0815}
  R: {unit: ct/kWh, net: -0.75, from: 2024-10-01}
  GP:
    unit: EUR/kW/month
    banding: whole
    minimum: 7.5 kW
    variants:
      a: {up_to: 15 kW, net: 4.05}
      b: {up_to: 50 kW, net: 3.85}
      c: {up_to: 0.7 MW, unit: EUR/a, net: 2999.99}
  MP:
    unit: EUR/month
    vat: standard
    variants: {large: {net: 15.05}, small: {net: 7.55}}
  WP: {unit: EUR/a, variants: {large: {net: 10.00}, small: {net: 20.00}}}  # follows MP
  B: {unit: EUR/a, net: -24.50, billed: optional, vat: none}
  HW: {unit: EUR/m3, net: 8.35, billed: optional, vat: reduced}
  BK: {unit: EUR/kW, net: 99.50, billed: optional, vat: 5.5}
  HA: {unit: EUR, vat: standard, variants: {short: {net: 4500.00}, long: {net: 5900.00}}}
"""
    + TWO_SHEETS,
    "tariffs/annual.yaml": """
name: Jahresblatt
layout: annual
prices:
  AP:
    unit: ct/kWh
    banding: zones
    variants: {a: {up_to: 20000 kWh, net: 11.11}, b: {net: 9.99}}
    changes: {2024-05-17: {variants: {a: {net: 12.345}}}}
  GP: {unit: EUR/kW/a, net: 41.20, minimum: 10 kW, changes: {2024-09-10: {net: 43.33}}}
  MP:
    unit: EUR/month
    pro_rata: months
    variants: {small: {up_to: 2.5 m3/h, net: 7.50}, large: {up_to: 10 m3/h, net: 15.00}}
    changes: {2024-08-11: {variants: {large: {net: 16.05}}}}
  HW: {unit: EUR/m3, net: 8.35, billed: optional}
  F: {unit: EUR je Mahnung, net: 2.50}
sheets: {2023-01-01: {until: 2023-12-31}, 2024-01-01: {until: 2024-12-31}}
""",
    "tariffs/names.yaml": f"""
name: Namen
prices:
  AP:
    unit: ct/kWh
    net: 10.00
    name: >-
      {MARKUP}
  GP: {{unit: EUR/kW/a, net: 40.00, until: 2024-09-30}}
"""
    + TWO_SHEETS,
}
RANDOM = {
    **{f"yearly{seed}": yearly_tariff(seed) for seed in range(3)},
    **{f"linked{seed}": linked_tariff(seed) for seed in range(8)},
}
TARIFFS |= {f"tariffs/{name}.yaml": text for name, text in RANDOM.items()}
TARIFFS["tariffs/seasonal.yaml"] = """
name: Jahreszeiten
prices:
  AP: {unit: EUR/MWh, net: 99.99, per_started: 1 MWh}
  GP:
    unit: EUR/kW/a
    banding: zones
    variants: {a: {up_to: 12 kW, unit: EUR/a, net: 400}, b: {net: 31.11, per_started: 5 kW}}
  S: {unit: ct/kWh, net: 7.77, instead_of: AP, season: 5..9}
  F: {unit: "%", scales: GP, net: 77.7, season: 6..8}
  R: {unit: "%", of: [AP, GP], net: -3.33, season: 8..11}
sheets: {2024-10-01: }
"""
# Tariff: its sheet, the one before, and the limits and minimums of each quantity.
SHEETS = {
    "sonnenberg": ("2024-10-01", "2024-04-01", {"load": [10, 12, 100]}),
    "plus": ("2024-10-01", "2024-04-01", {}),
    "kandern": ("2024-07-01", None, {}),
    "allgemein": ("2024-01-01", None, {}),
    "jan": ("2020-10-01", None, {"energy": [109_000, 269_000]}),
    "zones": (
        *("2024-10-01", "2024-01-01"),
        {"energy": [5000, 20_000, 150_000, 2_000_000], "flow": [250, 300, 1000]},
    ),
    "mixed": ("2024-10-01", "2024-01-01", {"load": ["7.5", 15, 50, 700]}),
    "annual": ("2024-01-01", "2023-01-01", {"energy": [20_000], "load": [10]}),
    "seasonal": ("2024-10-01", None, {"energy": [3000], "load": [12, 17]}),
    **dict.fromkeys(RANDOM, ("2024-01-01", None, {})),
}
OPTIONS = {"energy": "kwh", "load": "kw", "flow": "flow", "volume": "m3", "area": "m2"}
LARGEST = {"energy": 1_500_000, "load": 690, "flow": 5000, "volume": 300, "area": 900}
OPTIONS["dwellings"], LARGEST["dwellings"] = "dwellings", 80
CONTROLS = """() => ({
  measures: [...document.querySelectorAll("#kostenrechner [data-measure]")].map(
    (f) => f.dataset.measure),
  prices: [...document.querySelectorAll("#kostenrechner [data-price]")].map(
    (c) => [c.dataset.price, c.options ? [...c.options].map((o) => o.value) : ["", null]]),
})"""
COMPUTE = """(cases) => cases.map(([typed, chosen]) => {
  const box = document.getElementById("kostenrechner");
  for (const f of box.querySelectorAll("[data-measure]")) f.value = typed[f.dataset.measure];
  for (const control of box.querySelectorAll("[data-price]")) {
    if (control.options) control.value = chosen[control.dataset.price] || "";
    else control.checked = control.dataset.price in chosen;
  }
  box.querySelector("form").requestSubmit();
  const texts = (css) => [...box.querySelectorAll(css)].map((e) => e.textContent).join("|");
  return [".amounts", ".basis", ".comparison", "tbody td", ".error"].map(texts);
})"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("calculator")
    write_project(folder, TARIFFS)
    shutil.copytree(ROOT / "content", folder / "content", dirs_exist_ok=True)
    site_builder.build(project=folder, pdf=False, today=date(2024, 10, 1))
    with pytest.MonkeyPatch.context() as patch:  # `cost` would read the project for every case
        module = importlib.import_module("site_builder.services.cost")
        patch.setattr(module, "load_project", cache(load_project))
        yield folder


@pytest.fixture
def visit(browser, project):
    """Opens a tariff's page from disk, at a phone's width. An error in the script fails."""
    errors, pages = [], []

    def open_page(tariff, **options):
        pages.append(page := browser.new_page(viewport={"width": 360, "height": 700}, **options))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto((project / "public" / tariff / "index.html").as_uri())
        return page

    yield open_page
    for page in pages:
        page.close()
    assert errors == []


def amounts(text):
    found = re.findall(r"(−?[\d.]+,\d\d)\xa0(?:€|ct)", text)
    return [Decimal(each.translate(str.maketrans("−,", "-.", "."))) for each in found]


def cases(seed, measures, prices, limits):
    """Make customers at and beside each band limit, then random ones, all with random choices."""
    rng = random.Random(seed)
    edges = [
        {measure: Decimal(limit) + Decimal(step)}
        for measure in limits
        for limit in limits[measure]
        for step in ("-1", "-0.001", "0", "0.001", "1")
    ]
    for fixed in [*edges, dict.fromkeys(measures, Decimal(0)), *[{}] * 45]:
        quantities = {}
        for measure in measures:
            places, top = rng.randrange(3), LARGEST[measure] // rng.choice([1, 10, 40])
            quantities[measure] = Decimal(rng.randrange(top * 10**places)).scaleb(-places)
        picks = {price: rng.choice(options) for price, options in prices}
        quantities |= fixed
        typed = {
            measure: format(number, rng.choice([",f", "f"])).translate(str.maketrans(",.", ".,"))
            for measure, number in quantities.items()
        }
        yield quantities, typed, {price: pick for price, pick in picks.items() if pick != ""}


@pytest.mark.parametrize("tariff", SHEETS)
def test_it_matches_the_cost_command_to_the_cent(tariff, project, visit):
    sheet, previous, limits = SHEETS[tariff]
    page = visit(tariff)
    tried = list(cases(tariff, **page.evaluate(CONTROLS), limits=limits))
    shown = page.evaluate(COMPUTE, [(typed, chosen) for _, typed, chosen in tried])
    billed = 0
    for (quantities, typed, chosen), texts in zip(tried, shown, strict=True):
        headline, basis, comparison, column, errors = texts
        usage = {OPTIONS[measure]: number for measure, number in quantities.items()}
        usage |= {"choose": chosen, "project": project}
        try:
            bill = site_builder.cost(tariff, sheet=date.fromisoformat(sheet), **usage)
        except ContentError as error:
            assert "beyond the last band" in str(error)
            assert "nur Preise bis" in errors and headline == column == "", typed
            continue
        billed += 1
        gross, mixed = Decimal(bill["gross"]), bill["gross_ct_per_kwh"]
        rows = [
            *(line["net"] for line in bill["lines"]),
            bill["net"],
            *bill["vat_by_rate"].values(),
        ]
        assert amounts(column) == [*map(Decimal, rows), gross], (typed, chosen)
        assert amounts(headline) == [gross, (gross / 12).quantize(Decimal("0.01"), ROUND_HALF_UP)]
        assert amounts(basis) == ([Decimal(mixed)] if mixed else [])
        if not previous:
            assert comparison == ""
            continue
        old = Decimal(
            site_builder.cost(tariff, sheet=date.fromisoformat(previous), **usage)["gross"]
        )
        assert amounts(comparison) == ([abs(gross - old), old] if gross != old else [])
        assert ("mehr" if gross > old else "weniger" if gross < old else "genauso") in comparison
    assert billed >= 45


def test_numbers_are_read_as_germans_type_them(visit):
    readings = {
        **dict.fromkeys(
            ["27.000", "27000", " 27 000 ", "27.000,", "27.000 kWh", "27MWh"], "27.000"
        ),
        **dict.fromkeys(["15,5", "15.5", "15,500", "015,5"], "15,5"),
        **{"1.234,5": "1.234,5", "1.080.000": "1.080.000", "0.500": "0,5", "27,000": "27"},
    }
    shown = visit("jan").evaluate(COMPUTE, [({"energy": typed}, {}) for typed in readings])
    read = [re.match(r"Für (\S+)\xa0kWh", texts[1])[1] for texts in shown]
    assert read == list(readings.values())


def test_nonsense_gets_advice_and_no_amount(visit):
    nonsense = ["viel", "1e3", "27.00.0", "1,234.5", "1,2,3", ",", "27 kW", "0x10", "12 34", "2³"]
    advice = {
        **dict.fromkeys(nonsense, "zum Beispiel 27.000"),
        **{"": "einen Wert in kWh", "-5": "nicht negativ", "9" * 40: "zu viele Stellen"},
    }
    shown = visit("jan").evaluate(COMPUTE, [({"energy": typed}, {}) for typed in advice])
    for (typed, words), (headline, _, _, column, errors) in zip(advice.items(), shown, strict=True):
        assert words in errors and headline == column == "", typed


def test_the_keyboard_is_enough(visit):
    page = visit("sonnenberg")
    for _ in range(80):
        if page.evaluate("document.activeElement.id") == "rechner-energy":
            break
        page.keyboard.press("Tab")
    for key in ("x", "Tab", "8", "Enter"):
        page.keyboard.press(key)
    assert page.evaluate("document.activeElement.id") == "rechner-energy"
    assert page.get_by_label("Verbrauch im Jahr").get_attribute("aria-invalid") == "true"
    page.keyboard.press("Control+a")
    page.keyboard.type("10.000")
    for key in ("Tab", "Tab", "ArrowDown", "Tab", "Space", "Tab", "Enter"):
        page.keyboard.press(key)
    # (10 000 × 0,1078 + 525,31 + 2 × 45,96 + 138 + 12 × 9,50) × 1,19
    assert amounts(page.locator("#kostenrechner").get_by_role("status").inner_text())[0] == Decimal(
        "2317.20"
    )
    assert "mindestens 12\xa0kW" in page.locator("#rechner-posten").inner_text()
    assert page.locator("[aria-invalid=true]").count() == 0


def test_the_result_follows_typing_without_the_button(visit):
    page = visit("names")
    page.get_by_label("Verbrauch im Jahr").fill("1.000")
    page.locator(".amounts", has_text="119,00").wait_for()


def test_names_stay_text_and_a_sheet_that_needs_more_is_not_compared(visit):
    box = visit("names").locator("#kostenrechner")
    assert box.locator("tbody th").first.inner_text().startswith(MARKUP)
    assert box.locator("img").count() == 0
    assert "nicht vergleichen" in box.locator(".comparison").inner_text()


def test_without_javascript_the_cases_stand_and_the_form_is_gone(visit):
    page = visit("sonnenberg", java_script_enabled=False)
    assert page.locator(".standard-cases dl").first.is_visible()
    assert page.locator("#rechner-ohne-skript").is_visible()
    assert not page.locator("#kostenrechner").is_visible()


@pytest.mark.parametrize("typed", ["999.999.999.999", "viel"])
def test_results_and_errors_are_accessible_and_fit_a_phone(typed, visit):
    page = visit("mixed", bypass_csp=True)
    page.get_by_label("Verbrauch im Jahr").fill(typed)
    page.keyboard.press("Enter")
    page.add_script_tag(path=axe_script())
    assert page.evaluate("axe.run('#kostenrechner')")["violations"] == []
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_it_runs_under_the_policy_in_the_manual_and_sends_nothing(browser, project):
    manual = (ROOT / "docs/publishing.md").read_text(encoding="utf-8")
    policy = re.search(r'Content-Security-Policy "(.+?)"', manual)[1]
    with serve(project / "public", "waerme/preise", {"Content-Security-Policy": policy}) as address:
        page, complaints, requests = browser.new_page(), [], []
        page.on("console", lambda message: complaints.append(message.text))
        page.goto(f"{address}plus/embed.html")
        page.goto(f"{address}plus/index.html")
        page.on("request", lambda request: requests.append(request.resource_type))
        page.get_by_role("button", name="Berechnen").click()
        # (27 × 105,84 + 15 × 56,69 + 27 × 3,55 + 30,68) × 1,19
        assert amounts(page.locator(".amounts").inner_text())[0] == Decimal("4563.13")
        page.close()
    assert complaints == [] and set(requests) <= {"font", "image", "other"}


@pytest.mark.parametrize(
    ("today", "gross", "compared"),
    [
        ("2025-06-30", "3.213,00", ""),  # 27 000 kWh at 10, 12 and 15 ct
        (
            "2025-07-01",
            "3.855,60",
            "642,60\xa0€ mehr im Jahr als nach den Preisen vom 1. Januar 2025",
        ),
        (
            "2026-01-01",
            "4.819,50",
            "963,90\xa0€ mehr im Jahr als nach den Preisen vom 1. Juli 2025",
        ),
    ],
)
def test_it_follows_announced_prices_on_the_visitors_date(
    browser, tmp_path, today, gross, compared
):
    changes = "{2025-07-01: {net: 12}, 2026-01-01: {net: 15}}"
    tariff = f"name: T\nprices: {{AP: {{unit: ct/kWh, net: 10, changes: {changes}}}}}\n"
    write_project(tmp_path, {"tariffs/t.yaml": tariff + "sheets: {2025-01-01: , 2026-01-01: }"})
    for built_on in (date(2025, 2, 1), date.fromisoformat(today)):
        site_builder.build(project=tmp_path, pdf=False, today=built_on)
        page = browser.new_page()
        page.clock.set_fixed_time(f"{today}T12:00:00")
        page.goto((tmp_path / "public/t/index.html").as_uri())
        shown = page.locator("#rechner").inner_text()
        page.close()
        assert shown.count(gross) == 3 and shown.count("Einfamilienhaus") == 1  # case, result, sum
        assert compared in shown
