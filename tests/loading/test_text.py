"""Mixed encodings are refused, and invisible characters never change a figure."""

import pytest

from site_builder.loading.text import decode
from site_builder.model.problems import ContentError
from tests.support.tariffs import Trial


@pytest.mark.parametrize("utf_8", [*"éñł²–„€₂≈🌱熱Ωж", "e\u0301"])
def test_utf_8_beside_windows_umlauts_is_refused_with_both_lines(utf_8):
    data = f"a\nb {utf_8}\n".encode() + "Zähler\n".encode("cp1252")
    with pytest.raises(ContentError, match=r"f:3: .*mixed encoding: UTF-8 begins in line 2"):
        decode(data, "f")


@pytest.mark.parametrize(
    "text", ["„Maß“ für", "groß– süß…", "2 ×½ Zähler", "„CAFÉ“ Süd", "MENÜ» Süd"]
)
def test_windows_text_that_happens_to_look_like_utf_8_is_read(text):
    assert decode(text.encode("cp1252"), "f") == text


def test_a_joiner_stays_only_inside_an_emoji():
    assert decode("a\u200db 👩\u200d🔧".encode(), "f") == "ab 👩\u200d🔧"


def test_a_number_pasted_with_direction_marks_is_read(tmp_path):
    trial = Trial(tmp_path, "prices: {GP: {unit: EUR/a, net: \u202a12.50\u202c}}")
    assert trial.nets("2025-01-01") == {"GP": "12.50"}


@pytest.mark.parametrize(
    "value", ["net: \u202e05.21", 'net: "\\u202e05.21"', "formula: 2 * \u202e51"]
)
def test_a_number_that_an_editor_shows_backwards_is_refused(tmp_path, value):
    with pytest.raises(ContentError, match=r"t\.yaml:2:"):
        Trial(tmp_path, f"prices: {{GP: {{unit: EUR/a, {value}}}}}").nets("2025-01-01")
