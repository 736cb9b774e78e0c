"""Which series `--series` selects."""

import pytest

from site_builder.model.problems import ContentError
from tests.importing.samples import CLASSIC_LONG, CLASSIC_WIDE, read

REGIONS = "Monat;Sachsen;Sachsen-Anhalt;Thüringen\n2024-01;1;2;3\n"


@pytest.mark.parametrize(
    ("wanted", "value"),
    [
        ("Sachsen", "1"),
        ("anhalt", "2"),
        ("sachsen anhalt", "2"),
        ("Thueringen", "3"),
        ("thür", "3"),
    ],
)
def test_an_exact_label_wins_over_words(wanted, value):
    assert read(REGIONS, wanted) == {"2024-01": value}


@pytest.mark.parametrize("wanted", ["GP19-353", "gp19-353", "Fernwärme"])
def test_an_exact_match_wins_over_longer_codes_and_labels(wanted):
    assert read(CLASSIC_WIDE, wanted)["2023-12"] == "140.0"


@pytest.mark.parametrize(
    ("wanted", "words"),
    [(None, "holds 3 series"), ("GP19-3", "No series matches"), ("wärme", "2 series match")],
)
def test_the_candidates_are_listed(wanted, words):
    with pytest.raises(ContentError, match=words) as caught:
        read(CLASSIC_WIDE, wanted)
    assert "GP19-353 Fernwärme, Erzeugerpreisindex (2021=100)" in str(caught.value)
    assert caught.value.problems[0].needs == "series"


def test_a_rate_of_change_is_refused_even_by_name():
    with pytest.raises(ContentError, match="is a rate of change"):
        read(CLASSIC_LONG, "Vormonat")
