"""The form "Rechnung prüfen" in Chromium gives what `cost` gives for the same period."""

import importlib
import random
import re
from datetime import date, timedelta
from decimal import Decimal
from functools import cache

import pytest

import site_builder
from site_builder.loading.project import load_project
from tests.support.node_tools import axe_script
from tests.support.projects import edit, run, write_project
from tests.support.random_tariffs import linked_tariff, yearly_tariff
from tests.support.sheets import pdf_text
from tests.support.site import built

YEARS = "2023-01-01: {until: 2023-12-31}, 2024-01-01: {until: 2024-12-31}, 2025-01-01: "
PLAIN = """
name: Stadt <b>
seasonal_shares: [3, 3, 2, 1, 1, 0.5, 0.5, 0.5, 1, 2, 2, 3]
prices:
  AP:
    name: Arbeitspreis
    unit: ct/kWh
    banding: zones
    minimum: 4 MWh
    variants: {a: {up_to: 20 MWh, net: 11.11}, b: {net: 9.99}}
    changes: {2024-07-01: {variants: {a: {net: 12.345}}}}
  GP: {name: Grundpreis, unit: EUR/kW/a, adjusts: [01-01], formula: YEAR / 47}
  MP:
    name: Messpreis
    unit: EUR/month
    variants: {s: {up_to: 2.5 m3/h, net: 7.50}, l: {up_to: 10 m3/h, net: 15.00}}
    changes: {2024-04-01: {variants: {l: {net: 16.05}}}}
  WW: {unit: EUR/m3, net: 8.35, billed: optional}
  WP: {unit: EUR/MWh, net: 3.21, season: 11..2}
sheets: {%s}
"""
SHEETS = "2023-01-01: , 2024-01-01: , 2024-04-01: , 2024-07-01: , 2025-01-01: "
TARIFFS = {
    "plain": PLAIN % SHEETS,
    **{f"linked{seed}": linked_tariff(seed, YEARS) for seed in range(20, 30)},
    **{f"yearly{seed}": yearly_tariff(seed, YEARS) for seed in range(40, 44)},
}
ARGUMENTS = {"energy": "kwh", "load": "kw", "volume": "m3", "area": "m2", "dwellings": "dwellings"}
CONTROLS = """() => {
  const all = (css) => [...document.querySelectorAll(`#rechnung-pruefer ${css}`)];
  return [
    all("[data-measure]").map((field) => field.dataset.measure),
    all("[data-price]").map(
      (c) => [c.dataset.price, c.options ? [...c.options].map((o) => o.value) : ["", null]]),
  ];
}"""
CHECK = """(cases) => cases.map(([days, typed, chosen]) => {
  const box = document.getElementById("rechnung-pruefer");
  box.querySelectorAll("[data-day]").forEach((field, n) => { field.value = days[n]; });
  for (const f of box.querySelectorAll("[data-measure]")) f.value = typed[f.dataset.measure] || "";
  for (const control of box.querySelectorAll("[data-price]")) {
    if (control.options) control.value = chosen[control.dataset.price] || "";
    else control.checked = control.dataset.price in chosen;
  }
  box.querySelector("form").requestSubmit();
  const shown = !box.querySelector(".bill").hidden;
  const rows = [...box.querySelectorAll("tbody tr")].map(
    (tr) => [...tr.children].map((cell) => cell.textContent));
  return [box.querySelector("[role=status]").textContent, shown ? rows : []];
})"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    files = {f"tariffs/{name}.yaml": text for name, text in TARIFFS.items()}
    files["tariffs/gaps.yaml"] = PLAIN % "2023-01-01: , 2024-07-01: , 2025-01-01: {draft: true}"
    folder = write_project(tmp_path_factory.mktemp("bill-check"), files)
    built(folder, "--today", "2025-01-01")
    with pytest.MonkeyPatch.context() as patch:  # `cost` would read the project for every case
        module = importlib.import_module("site_builder.services.cost")
        patch.setattr(module, "load_project", cache(load_project))
        yield folder


@pytest.fixture
def visit(browser):
    errors, pages = [], []

    def open_page(folder, tariff, **options):
        pages.append(page := browser.new_page(viewport={"width": 360, "height": 700}, **options))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto((folder / "public" / tariff / "index.html").as_uri())
        return page

    yield open_page
    for page in pages:
        page.close()
    assert errors == []


def euros(text):
    return Decimal(text.split()[0].translate(str.maketrans("−,", "-.", ".")))


def fill_in(page, first, last, kwh="20.000", kw="10"):
    box = page.locator("#rechnung-pruefer")
    for label, text in (
        ("Erster", first),
        ("Letzter", last),
        ("Verbrauch", kwh),
        ("Anschluss", kw),
    ):
        box.get_by_label(label).fill(text)
    box.get_by_role("button", name="Rechnung prüfen").click()
    return box


@pytest.mark.parametrize("tariff", TARIFFS)
def test_it_agrees_with_the_billing_core_on_random_periods(tariff, project, visit):
    page, rng = visit(project, tariff), random.Random(tariff)
    measures, prices = page.evaluate(CONTROLS)
    cases = []
    for _ in range(20):
        first = date(2023, 6, 1) + timedelta(rng.randrange(560))
        days = [first, first + timedelta(rng.choice([0, 30, 364, rng.randrange(380)]))]
        numbers = {
            m: Decimal(rng.randrange(1, 400_000 if m == "energy" else 900)) / 10 for m in measures
        }
        picks = {price: rng.choice(options) for price, options in prices}
        cases.append((days, numbers, {price: v for price, v in picks.items() if v != ""}))
    typed = [
        ([*map(str, days)], {m: str(n).replace(".", ",") for m, n in numbers.items()}, chosen)
        for days, numbers, chosen in cases
    ]
    compared = 0
    for (days, numbers, chosen), (status, rows) in zip(
        cases, page.evaluate(CHECK, typed), strict=True
    ):
        usage = {ARGUMENTS[measure]: number for measure, number in numbers.items()}
        bill = core_bill(project, tariff, days, usage, chosen)
        if bill is None:
            assert rows == [] and "gab es nicht im ganzen Zeitraum" in status
            continue
        compared += 1
        nets = [line["net"] for line in bill["lines"]]
        expected = [*nets, bill["net"], *bill["vat_by_rate"].values(), bill["gross"]]
        assert [euros(amount) for _, amount in rows] == [*map(Decimal, expected)], (days, chosen)
        for (words, _), line in zip(rows, bill["lines"], strict=False):
            ends = (f"{date.fromisoformat(line[end]):%d.%m.%Y}" for end in ("from", "until"))
            assert " bis ".join(ends) in words
    assert compared >= 10


def core_bill(project, tariff, days, usage, chosen):
    """A choice of a price that does not apply in the period is idle, as in the form."""
    try:
        return site_builder.cost(
            tariff, period=tuple(days), choose=chosen, project=project, **usage
        )
    except site_builder.ContentError as error:
        if idle := re.search(r"no billed price '(\w+)' to choose", str(error)):
            others = {price: variant for price, variant in chosen.items() if price != idle[1]}
            return core_bill(project, tariff, days, usage, others)
        assert "has no variant" in str(error)
        return None


def test_a_year_with_three_sheets_links_to_each(project, visit):
    box = fill_in(visit(project, "plain"), "2024-01-01", "2024-12-31")
    links = box.locator(".bill a")
    assert [link.get_attribute("href") for link in links.all()] == [
        f"../plain/{day}/index.html" for day in ("2024-01-01", "2024-04-01", "2024-07-01")
    ]
    # 2024 ÷ 47 is 43,06 a kW, of which 91 of 366 days fall before the change of VAT.
    assert "10\xa0kW × 43,06\xa0€/kW/Jahr × 91/366\xa0Jahr" in box.inner_text()
    assert "× 275/366\xa0Jahr" in box.inner_text()
    assert "107,06\xa0€" in box.inner_text()


def test_days_without_a_published_sheet_are_named_and_give_no_amount(project, visit):
    box = fill_in(visit(project, "gaps"), "2022-12-01", "2025-01-31")
    said = box.get_by_role("status").inner_text()
    for gap in (
        "01.12.2022 bis 31.12.2022",
        "01.01.2024 bis 30.06.2024",
        "01.01.2025 bis 31.01.2025",
    ):
        assert gap in said
    assert "€" not in said and not box.locator(".bill").is_visible()


@pytest.mark.parametrize(
    ("fields", "advice"),
    [
        (("", "2024-12-31"), "Erster Tag: Bitte geben Sie ein Datum ein"),
        (("2024-02-01", "2024-01-31"), "liegt vor dem ersten"),
        (("2024-01-01", "2024-12-31", "viel"), "Bitte geben Sie eine Zahl in kWh ein"),
        (("2024-01-01", "2024-12-31", "100", ""), "Anschlussleistung: Bitte geben Sie einen Wert"),
    ],
)
def test_faulty_input_gets_advice(project, visit, fields, advice):
    box = fill_in(visit(project, "plain"), *fields)
    assert advice in box.get_by_role("status").inner_text()
    assert box.locator("[aria-invalid=true]").count() == 1


def test_a_released_sheet_is_billed_as_it_was_frozen(tmp_path, visit):
    tariff = "name: T\nprices: {AP: {unit: ct/kWh, net: 10.00}}\nsheets: {2025-01-01: }"
    write_project(tmp_path, {"tariffs/t.yaml": tariff})
    assert run(tmp_path, "release", "t", "2025-01-01", "--unsigned", "--yes").status == 0
    edit(tmp_path / "content/tariffs/t.yaml", "10.00", "99.00")
    built(tmp_path, "--today", "2025-01-01")
    case = (["2025-01-01", "2025-01-01"], {"energy": "1000"}, {})
    assert visit(tmp_path, "t").evaluate(CHECK, [case])[0][1][-1] == ["Summe brutto", "119,00\xa0€"]


def test_it_fits_a_phone_is_accessible_and_sends_nothing(project, visit):
    page, requests = visit(project, "plain", bypass_csp=True), []
    page.on("request", lambda request: requests.append(request.url))
    fill_in(page, "2023-07-01", "2024-06-30", "999.999.999")
    assert all(url.endswith((".woff2", ".svg")) for url in requests)  # font and icon load late
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.add_script_tag(path=axe_script())
    assert page.evaluate("axe.run('#rechnung-pruefen')")["violations"] == []


def test_the_button_prints_the_bill_alone(project, visit, tmp_path):
    page = visit(project, "plain")
    page.evaluate("window.print = () => {}")
    fill_in(page, "2024-01-01", "2024-03-31").get_by_role("button", name="Drucken").click()
    page.pdf(path=tmp_path / "bill.pdf")
    printed = pdf_text(tmp_path / "bill.pdf")
    assert printed.count("\f") == 1 and "Stadtwerke Musterstadt, Stadt <b>" in printed
    assert "Summe brutto" in printed and "Vom 01.01.2024 bis 31.03.2024" in printed
    assert "Was kostet ein Jahr" not in printed and "Erster Tag" not in printed
