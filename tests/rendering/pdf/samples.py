"""A small theme and pages that use every convention of the PDF renderer."""

import io
from datetime import date
from functools import cache
from pathlib import Path

from PIL import Image

from site_builder.rendering.pdf.weasy.renderer import PdfRenderer
from tests.support import ROOT

FOLDERS = [Path(__file__).parent, ROOT / "static"]
DATA = b'{"net": "12.50"}'
LOGO = b"""<svg xmlns="http://www.w3.org/2000/svg" width="120" height="30">
<linearGradient id="g"><stop stop-color="red"/><stop offset="1" stop-opacity=".2"/></linearGradient>
<circle cx="15" cy="15" r="12" fill="url(#g)" opacity=".8"/>
<text x="32" y="20" font-family="Arial">Stadtwerke</text></svg>"""


def picture(mode, kind):
    file = io.BytesIO()
    Image.new(mode, (40, 20)).save(file, kind)
    return file.getvalue()


PICTURES = {
    "logo.svg": LOGO,
    "clear.png": picture("RGBA", "PNG"),
    "photo.jpg": picture("RGB", "JPEG"),
    "print.jpg": picture("CMYK", "JPEG"),
}


def page(body, title="Preisblatt Wärme"):
    return f"""<!doctype html><html lang="de"><title>{title}</title>
    <meta name="author" content="Stadtwerke Süd"><meta name="description" content="Preise 2025">
    <body>{body}"""


def price_table(zones):
    rows = "".join(
        f"<tr><th scope=row>Zone {n}<td>{n},01<td>{n},02<td>{n},03<td>{n},04" for n in range(zones)
    )
    return f"""<table><caption>Preise</caption><thead>
    <tr><th rowspan=2 scope=col>Zone
    <th colspan=2 scope=colgroup>Arbeit<th colspan=2 scope=colgroup>Leistung
    <tr><th scope=col>netto<th scope=col>brutto<th scope=col>netto<th scope=col>brutto
    <tbody>{rows}</table>"""


FORMULA = """<div role="math" aria-label="A P gleich G geteilt durch G null (für 2025)">AP =
<span class="fraction"><span>G</span><span>G<sub>0</sub></span></span></div>"""
SHEET = page(f"""
<header><img src="logo.svg" alt="Logo"> <a href="https://example.org">Briefkopf</a></header>
<div class="draft">ENTWURF</div>
<h1>Preisblatt</h1>
<p>Siehe <a href="#formel">die <strong>Formel</strong> für CO<sub>2</sub></a> und
<a href="https://example.org/wärme">die Quelle</a>.<span aria-hidden="true">Zierde</span></p>
{price_table(60)}
<section><h2 id="formel">Formel</h2>{FORMULA}
<svg role="img" aria-label="Verlauf" width="40" height="20"><path d="M0 0L40 20H0z"/></svg>
<h4>Hinweise</h4><ol><li>eins<ul><li>innen</ul><li><p>zwei</ol>
<dl><div><dt>G<dd>Gaspreis</div><dt>L<dd>Lohn<dd>tariflich</dl>
<p style="opacity: .6; outline: 1px solid">blass <u>und</u> <em>schräg</em></p></section>
<div id="signature"></div>""")


@cache
def renderer():
    return PdfRenderer(FOLDERS, ["print.css"], PICTURES)


def render(html, using=None):
    return (using or renderer()).render(
        html, stand=date(2025, 4, 1), attachment=DATA, attachment_name="preisblatt.json"
    )


@cache
def sheet():
    return render(SHEET)
