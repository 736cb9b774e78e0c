"""A missing character is left out only where that cannot change what the text says."""

import pytest

from site_builder.rendering.pdf.characters import TextFitter

FONT = frozenset(map(chr, range(0x20, 0x100))) | set("□−✓„“")


@pytest.mark.parametrize(
    ("text", "fitted"),
    [
        ("Ökowärme ♻\ufe0f 🌱", "Ökowärme"),
        ("🌱 Netz 👩🏽\u200d🔧 Nord🇩🇪Ost (🔥 neu 🔥), gut 😀.", "Netz Nord Ost (neu), gut."),
        ("12🔥50 oder 1 🔥 000 oder 12,🔥5 oder -🔥3", "12□50 oder 1 □ 000 oder 12,□5 oder -□3"),
        ("Zone 1🔥", "Zone 1 "),
        ("🌱", "□"),
        ("➖5 EUR, ２０ kW, ✅ Wartung", "−5 EUR, 20 kW, ✓ Wartung"),
        ("❌ Wartung, 2⅐ ㎥, ₿ 3, ❷, ⩽ 15, 💯", "□ Wartung, 2□ m³, □ 3, □, □ 15, □"),
    ],
)
def test_fitting(caplog, text, fitted):
    assert TextFitter(FONT).fit_text(text) == fitted
    caplog.clear()
