"""Small made-up files in the shapes of real downloads."""

import io
import zipfile

from openpyxl import Workbook

from site_builder.importing.choice import choose
from site_builder.importing.reading.download import read_reply
from site_builder.model.index import Source

FOOTER = "__________\n© Statistisches Bundesamt (Destatis), 2024\nStand: 15.08.2024 / 09:30:00\n"
HEAT = ("CC13-77", "Wärmepreisindex")

CLASSIC_LONG = f"""\
Tabelle: 61111-0002
Verbraucherpreisindex: Deutschland, Monate;;;;;
Deutschland;;;;;
;;Verbraucherpreisindex;;Veränderung zum Vormonat;
;;2020=100;2020=100;in (%);in (%)
2023;November;110,0;e;.;
;Dezember;110,5;r;0,5;e
2024;Januar;111,2;p;+0,6;p
;Februar;-;;-;
;März;...;;...;
{FOOTER}"""

CLASSIC_WIDE = f"""\
GENESIS-Tabelle: 61241-0004
Erzeugerpreisindex gewerblicher Produkte: Deutschland,;;;;
Monate, Güterverzeichnis;;;;
Erzeugerpreisindex (2021=100);;;;
;;2023;2024;
;;Dezember;Januar;Februar
GP19-35;Energieversorgung;150,1;151,0;152,3
GP19-353;  Fernwärme;140,0;141,5;...
GP19-3530;    Fernwärme, Dampf mit 10 % Zuschlag;130,0;131,5;132,5
{FOOTER}"""

BUNDESBANK = """\
"";BBEX3.D.USD.EUR.BB.AC.000;BBEX3.D.USD.EUR.BB.AC.000_FLAGS
"";Referenzkurs / 1 EUR = ... USD;
Dezimalstellen;4;
Einheit;USD;
Stand vom;05.03.2024 16:00:00 Uhr;
2024-03-01;1,0900;
2024-03-02;.;Kein Wert vorhanden
2024-03-04;1,0850;Vorläufiger Wert
"";Bemerkung zu 2024-03-04: 5,25 Prozent;
"""


def flat(values, series=(HEAT,), base=2020, statistic="61111", variable="CC13B1"):
    """The new flat format. `values` maps 2024-01 to `173,3` or `173,3 p`; each has its rate."""
    numbered = [
        f"{n}_variable_{name}"
        for n in (1, 2, 3)
        for name in ("code", "label", "attribute_code", "attribute_label")
    ]
    lines = [
        f"statistics_code;statistics_label;time_code;time_label;time;{';'.join(numbered)};"
        "value;value_unit;value_variable_code;value_variable_label;value_q"
    ]
    for code, label in series:
        for period, cell in reversed(values.items()):
            value, _, flag = cell.partition(" ")
            start = (
                f"{statistic};Preise;JAHR;Jahr;{period[:4]};DINSG;Deutschland insgesamt;DG;"
                f"Deutschland;MONAT;Monate;MONAT{period[5:]};Monat;{variable};Güter;{code};{label}"
            )
            lines.append(f"{start};0,3;%;PREIS1;in;e")
            lines.append(f"{start};{value};{base}=100;PREIS1;Preisindex;{flag or 'e'}")
    return "\n".join(lines) + "\n"


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(sheets, number_format=None):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            if number_format and cell.data_type == "n":
                cell.number_format = number_format
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def read(content, series=None, name="download.csv", product=""):
    """The values that the readers find, as text by period."""
    offers = read_reply(content.encode() if isinstance(content, str) else content, name)
    run = choose(offers, series, Source(), name).values().runs[product]
    return {
        str(period): str(value.amount) + (" p" if value.provisional else "")
        for period, value in run.values.items()
    }
