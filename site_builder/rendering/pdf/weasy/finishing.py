"""Adds the metadata and corrections that WeasyPrint's output needs for PDF/A-3a and PDF/UA-1."""

from datetime import date

import pydyf
from weasyprint import Document

from site_builder.rendering.pdf.characters import without_controls
from site_builder.rendering.pdf.signature_box import SIGNATURE_BOX_ID, SIGNATURE_BOX_KEY
from site_builder.rendering.pdf.weasy.internals import POINTS_PER_PIXEL

# PDF/A admits the PDF/UA identifier only together with a description of its schema.
_UA_IDENTIFIER = b"""\
<rdf:Description rdf:about="" xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/" pdfuaid:part="1"/>
<rdf:Description rdf:about="" xmlns:pdfaExtension="http://www.aiim.org/pdfa/ns/extension/"
 xmlns:pdfaSchema="http://www.aiim.org/pdfa/ns/schema#"
 xmlns:pdfaProperty="http://www.aiim.org/pdfa/ns/property#">
<pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">
<pdfaSchema:schema>PDF/UA identification</pdfaSchema:schema>
<pdfaSchema:namespaceURI>http://www.aiim.org/pdfua/ns/id/</pdfaSchema:namespaceURI>
<pdfaSchema:prefix>pdfuaid</pdfaSchema:prefix>
<pdfaSchema:property><rdf:Seq><rdf:li rdf:parseType="Resource">
<pdfaProperty:name>part</pdfaProperty:name>
<pdfaProperty:valueType>Integer</pdfaProperty:valueType>
<pdfaProperty:category>internal</pdfaProperty:category>
<pdfaProperty:description>Part of ISO 14289</pdfaProperty:description>
</rdf:li></rdf:Seq></pdfaSchema:property>
</rdf:li></rdf:Bag></pdfaExtension:schemas>
</rdf:Description>
"""


class _Serialised(pydyf.Object):  # type: ignore[misc]
    """An object serialised once. pydyf would do it a second time to compute the file's ID."""

    data = b""
    compressible = True

    def __init__(self, item: pydyf.Object) -> None:
        super().__init__()
        self.number, self.data, self.compressible = item.number, item.data, item.compressible


def complete_metadata(document: Document, stand: date) -> None:
    """Clean the metadata, date it `stand`, and declare both standards."""
    metadata = document.metadata
    metadata.title = _one_line(metadata.title) or "Preisblatt"
    metadata.description = _one_line(metadata.description)
    metadata.authors = [_one_line(author) for author in metadata.authors]
    metadata.keywords = [_one_line(keyword) for keyword in metadata.keywords]
    metadata.lang = metadata.lang or "de"
    metadata.created = metadata.modified = f"{stand.isoformat()}T00:00:00Z"
    rdf = metadata.generate_rdf_metadata("a", 3, "A")
    rdf = rdf.replace(b"</rdf:RDF>", _UA_IDENTIFIER + b"</rdf:RDF>")
    metadata.generate_rdf_metadata = lambda *_, **__: rdf


def finish(document: Document, pdf: pydyf.PDF) -> None:
    if "AF" in pdf.catalog:  # WeasyPrint lists each attachment twice.
        pdf.catalog["AF"] = pydyf.Array(dict.fromkeys(pdf.catalog["AF"]))
    for item in pdf.objects:
        if isinstance(item, pydyf.Stream):
            item.extra.pop("Interpolate", None)  # forbidden by ISO 19005-3, 6.2.8
    _record_signature_box(document, pdf)
    pdf.objects[1:] = map(_Serialised, pdf.objects[1:])


def _one_line(text: str | None) -> str:
    return " ".join(without_controls(text or "").split())


def _record_signature_box(document: Document, pdf: pydyf.PDF) -> None:
    for page, number in reversed(list(zip(document.pages, pdf.pages["Kids"][::3], strict=True))):
        if SIGNATURE_BOX_ID in page.anchors:
            left, top, right, bottom = page.anchors[SIGNATURE_BOX_ID]
            edges = left, page.height - bottom, right, page.height - top
            box = pydyf.Array(round(edge * POINTS_PER_PIXEL, 2) for edge in edges)
            pdf.objects[number][SIGNATURE_BOX_KEY] = box
            return
