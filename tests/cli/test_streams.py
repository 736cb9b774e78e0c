"""Signs survive in files, and are spelled out on a terminal that lacks them."""

import io

from site_builder.cli.streams import keep_signs

LINE = "CO₂: 3 − 1 ≈ 2 → 2,00 € für 1 m³"


class Terminal(io.BytesIO):
    def isatty(self):
        return True


def printed(target, encoding):
    stream = io.TextIOWrapper(target, encoding, write_through=True)
    keep_signs(stream)
    stream.write(LINE)
    return target.getvalue()


def test_a_file_gets_utf_8():
    assert printed(io.BytesIO(), "cp1252").decode() == LINE


def test_a_terminal_keeps_its_encoding():
    assert printed(Terminal(), "cp850").decode("cp850") == "CO2: 3 - 1 ~ 2 -> 2,00 EUR für 1 m³"
    assert printed(Terminal(), "ascii") == b"CO2: 3 - 1 ~ 2 -> 2,00 EUR fuer 1 m^3"
