"""Adds the signature field to the page and to the tag tree."""

from typing import Any

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.fields import SigFieldSpec, append_signature_field

from site_builder.rendering.pdf.signature_box import SIGNATURE_BOX_KEY

FIELD_NAME = "Signatur"
_MM = 72 / 25.4
_MIN_WIDTH, _MIN_HEIGHT = 50 * _MM, 7 * _MM


def add_signature_field(writer: IncrementalPdfFileWriter, alt_text: str) -> None:
    number, box = _find_box(writer)
    spec = SigFieldSpec(FIELD_NAME, on_page=number, box=box, readable_field_name=alt_text)
    append_signature_field(writer, spec)
    root: Any = writer.root
    _tag_widget(writer, root["/StructTreeRoot"], root["/AcroForm"]["/Fields"].raw_get(-1), alt_text)


def _find_box(writer: IncrementalPdfFileWriter) -> tuple[int, Any]:
    """Return the page and box that the template reserved, else a strip below the last footer."""
    numbers = range(writer.root["/Pages"]["/Count"])
    pages = [writer.find_page_for_modification(number)[0].get_object() for number in numbers]
    for number, page in enumerate(pages):
        left, bottom, right, top = map(float, page.get(f"/{SIGNATURE_BOX_KEY}", [0, 0, 0, 0]))
        if right - left >= _MIN_WIDTH and top - bottom >= _MIN_HEIGHT:
            return number, (left, bottom, right, top)
    width = float(pages[-1]["/MediaBox"][2])
    return numbers[-1], (20 * _MM, 3 * _MM, width - 20 * _MM, 11 * _MM)


def _tag_widget(writer: IncrementalPdfFileWriter, tree: Any, widget: Any, alt_text: str) -> None:
    """Put the widget inside a Form tag, as PDF/UA requires (ISO 14289-1, 7.18.4)."""
    document = tree["/K"].raw_get(0)
    form = _dictionary(
        Type=generic.NameObject("/StructElem"),
        S=generic.NameObject("/Form"),
        P=document,
        Pg=widget.get_object().raw_get("/P"),
        Alt=generic.TextStringObject(alt_text),
        K=generic.ArrayObject([_dictionary(Type=generic.NameObject("/OBJR"), Obj=widget)]),
    )
    reference = writer.add_object(form)
    key = tree["/ParentTreeNextKey"]
    widget.get_object()["/StructParent"] = key
    document.get_object()["/K"].append(reference)
    tree["/ParentTree"]["/Nums"].extend([key, reference])
    tree["/ParentTreeNextKey"] = generic.NumberObject(key + 1)
    for changed in (document.get_object(), tree["/ParentTree"], tree):
        writer.update_container(changed)


def _dictionary(**entries: generic.PdfObject) -> generic.DictionaryObject:
    return generic.DictionaryObject(
        {generic.NameObject(f"/{key}"): value for key, value in entries.items()}
    )
