"""Cures speak of the workbench's fields."""

import pytest

from tests.support.projects import edit

BASE_VALUE = "{index: capital-goods, mean: 2013-03..2013-08, chain_from: 2010, round: 1}"


@pytest.mark.parametrize("address", ["/tarife/plus/", "/preisblaetter/plus/2024-10-01/"])
def test_a_base_value_from_before_a_rebasing_names_its_fields(client, folder, address):
    edit(folder / "content/tariffs/plus.yaml", BASE_VALUE, "98.5")
    text = client.page(address).select_one("main").text
    assert "tragen Sie 2015 bei „Umbasieren ab Basisjahr“ ein" in text
    assert "chain_from" not in text
