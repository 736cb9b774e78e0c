"""The heat balance and the fuel mix of a network."""

import pytest

from site_builder.loading.project import load_project
from site_builder.model.problems import ContentError
from tests.support.projects import write_project


def network(folder, keys):
    text = f"name: T\nprices: {{AP: {{unit: ct/kWh, net: 9.00}}}}\nnetwork: {{{keys}}}\n"
    return load_project(write_project(folder, {"tariffs/t.yaml": text})).tariff("t").network


@pytest.mark.parametrize(
    "keys",
    [
        "fed_in_mwh: 7000, delivered_mwh: 6150",
        "fed_in_mwh: 7000, losses_mwh: 850",
        "delivered_mwh: 6150, losses_mwh: 850",
        "fed_in_mwh: 7000, delivered_mwh: 6150, losses_mwh: 850",
        "fed_in_mwh: 7000, delivered_mwh: 6150, losses_mwh: 850.4",
    ],
)
def test_two_quantities_give_the_third_and_the_percentage(tmp_path, keys):
    found = network(tmp_path, keys)
    figures = (found.fed_in_mwh, found.delivered_mwh, found.losses_mwh, found.losses_percent)
    assert list(map(str, figures)) == ["7000", "6150", "850", "12.1"]


@pytest.mark.parametrize("keys", ["losses_mwh: 850", "fed_in_mwh: 0, delivered_mwh: 0"])
def test_without_heat_fed_in_there_is_no_percentage(tmp_path, keys):
    assert network(tmp_path, keys).losses_percent is None


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("fed_in_mwh: 6150, delivered_mwh: 7000", "more than the 6150"),
        ("fed_in_mwh: 700, losses_mwh: 850", "more than the 700"),
        ("fed_in_mwh: 7000, delivered_mwh: 6150, losses_mwh: 851", "are 850 MWh"),
        ("fed_in_mwh: 7.000, delivered_mwh: 6150", "7.000"),
        ("co2_g_per_kwh: -5", "negative"),
        ("fuel_mix: {Erdgas: 62, Holz: 48}", "add up to 110 %"),
        ("fuel_mix: {Erdgas: 0.62, Holz: 0.38}", "add up to 1.00 %"),
        ("fuel_mix: {Erdgas: 62, Holz: viel}", "viel"),
        ("fuel_mix: Erdgas", "Erdgas: 62"),
    ],
)
def test_a_contradiction_is_one_error_at_its_line(tmp_path, keys, message):
    with pytest.raises(ContentError) as raised:
        network(tmp_path, keys)
    (problem,) = raised.value.problems
    assert problem.location.line == 3 and message in str(problem)


def test_rounded_shares_need_not_add_up_exactly(tmp_path):
    mix = network(tmp_path, "fuel_mix: {Holz: 33 %, Erdgas: 33, Abwärme: 33}").fuel_mix
    assert [fuel.name for fuel in mix] == ["Holz", "Erdgas", "Abwärme"]
