"""A clerk states a published tariff in Chromium, with nothing but the forms."""

import shutil
from datetime import date

from site_builder.loading.project import load_project
from site_builder.pricing.pricer import Pricer
from tests.support import tariff_steps as steps
from tests.support.workbench import accessibility_faults


def test_the_forms_reach_the_published_prices_of_plus(folder, page):
    shutil.rmtree(folder / "content/tariffs")
    steps.new_tariff(page, "Fernwärme Plus", "01.04.2024")
    steps.type_plus_energy_price(page)
    assert "111,90 133,16 €/MWh" in steps.result_on(page, "01.04.2024")
    steps.enter(page, {"Veröffentlicht, netto": "105,84", "Als Kontrollwert speichern": True})
    assert "Nicht getroffen." in steps.result_on(page, "01.04.2024")
    result = steps.result_on(page, "01.10.2024")
    assert "105,84 125,95 €/MWh" in result
    assert "Getroffen." in result
    assert "Januar 2024 bis Juni 2024" in page.locator("#zeichen-I").inner_text().replace(
        "\xa0", " "
    )

    # A symbol that leaves the formula for a moment comes back with what was typed for it.
    clause = page.get_by_label("Formel", exact=True).input_value()
    steps.enter(page, {"Formel": "AP = AP₀ × G/G₀"})
    steps.settled(page)
    assert page.locator(".symbol").count() == 3
    steps.enter(page, {"Formel": clause})
    assert steps.result_on(page, "01.10.2024") == result
    steps.save(page)

    steps.type_plus_capacity_price(page)
    steps.save(page)
    steps.type_plus_levy_price(page)
    page.set_viewport_size({"width": 360, "height": 700})
    assert accessibility_faults(page) == []
    steps.save(page)
    steps.add_plus_meters(page)
    assert accessibility_faults(page) == []

    project = load_project(folder)
    (tariff,) = project.tariffs.values()
    pricer = Pricer(tariff, project.indices)
    assert [f"{value.net} {value.gross}" for value in pricer.prices_on(date(2024, 10, 1))][:4] == [
        "105.84 125.95",
        "56.69 67.46",
        "3.55 4.22",
        "30.68 36.51",
    ]
    meters = pricer.values(
        list(tariff.prices["VP"].versions[-1].variants.values()), date(2025, 1, 1)
    )
    assert [str(value.net) for value in meters] == ["82.84", "220.88", "382.85", "462.62", "558.32"]
    assert str(tariff.sheets[date(2024, 10, 1)].expect[0].amount) == "105.84"
