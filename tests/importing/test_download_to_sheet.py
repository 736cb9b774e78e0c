"""From a download to the built sheet, which lists the months of its mean."""

import re

from bs4 import BeautifulSoup

from tests.importing.samples import flat, zipped


def test_the_sheet_lists_the_imported_months(desk):
    desk.add_tariff()
    download = flat({"2023-12": "150,5", "2024-01": "170,3", "2024-02": "173,7", "2024-03": "..."})
    desk.take(zipped({"61111-0006_de_flat.csv": download}), "--retrieved", "2024-03-15")
    desk.run("build", "--no-pdf", "--out", desk.folder / "public", "--today", "2024-04-01")
    sheet = desk.folder / "public/town/2024-04-01"
    page = BeautifulSoup((sheet / "index.html").read_text("utf-8"), "html.parser")
    text = " ".join(page.get_text(" ").split())
    # (170,3 + 173,7) / 2 = 172, and 80 × 172 / 160 = 86.
    for expected in ("170,3", "173,7", "172,0", "86,00", "CC13-77", "15.03.2024"):
        assert expected in text
    assert re.search(r"Jan\S* 2024.*Feb\S* 2024", text)
    assert "150,5" not in text
    assert '"86.00"' in (sheet / "prices.json").read_text("utf-8")
