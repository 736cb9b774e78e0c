"""`fuel-share-left-out` is given only where the full PDF would state a fuel share."""

import pytest

from tests.support.releases import OCTOBER, TARIFF, edit, findings, release, sample_project

NAME = "fuel-share-left-out"
SHORT = ("prices:", "sections: [prices, calculation]\nprices:")


@pytest.mark.parametrize(
    ("edits", "warned"),
    [
        ([SHORT], True),
        ([("draft: true", "sections: [prices]")], True),
        ([], False),
        ([SHORT, ("draft: true", "sections: [prices, changes]")], False),
        ([SHORT, ("role: fuel", "role: cost")], False),
    ],
)
def test_only_a_change_with_a_fuel_element_needs_the_section(tmp_path, edits, warned):
    sample_project(tmp_path)
    for old, new in edits:
        edit(tmp_path, TARIFF, old, new)
    found = findings(tmp_path, NAME)
    assert [OCTOBER in f["message"] and "AP" in f["message"] for f in found] == [True] * warned


def test_a_released_pdf_is_not_blamed_for_a_later_choice(tmp_path):
    edit(sample_project(tmp_path), TARIFF, " {draft: true}", "")
    release(tmp_path, OCTOBER, "--pdf-engine", "typst")
    edit(tmp_path, TARIFF, *SHORT)
    assert findings(tmp_path, NAME) == []
