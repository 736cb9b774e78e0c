"""Reads a PDF's tag tree with pypdf, the way a screen reader would."""

import io
import re
from dataclasses import dataclass, field

from pypdf import PdfReader
from pypdf.generic import ContentStream


@dataclass
class Tag:
    role: str
    entries: dict
    kids: list = field(default_factory=list)

    @property
    def text(self):
        """The text drawn below this tag, with one space between its pieces."""
        pieces = (kid if isinstance(kid, str) else kid.text for kid in self.kids)
        return " ".join(" ".join(pieces).split())

    @property
    def alt(self):
        return self.entries.get("/Alt")

    @property
    def attributes(self):
        return self.entries.get("/A", {})

    def all(self, *roles):
        found = [self] if self.role in roles else []
        return found + [tag for kid in self.kids if isinstance(kid, Tag) for tag in kid.all(*roles)]


def read_tags(pdf):
    """Return the root of the PDF's tag tree."""
    reader = PdfReader(io.BytesIO(pdf))
    texts = {}

    def text(holder, number):
        key = holder.indirect_reference.idnum
        if key not in texts:
            texts[key] = _marked_texts(holder.get_object(), reader)
        return texts[key][number]

    def build(entries):
        tag = Tag(entries["/S"][1:], entries)
        for kid in (kid.get_object() for kid in entries["/K"]):
            if isinstance(kid, int):
                tag.kids.append(text(entries["/Pg"], kid))
            elif kid["/Type"] == "/MCR":
                tag.kids.append(text(kid["/Stm" if "/Stm" in kid else "/Pg"], kid["/MCID"]))
            else:
                tag.kids.append(Tag("OBJR", kid) if kid["/Type"] == "/OBJR" else build(kid))
        return tag

    return build(reader.root_object["/StructTreeRoot"]["/K"][0].get_object())


def cell_headers(tag):
    """Return each data cell's text below `tag`, with the texts of its headers."""
    names = {header.entries["/ID"]: header.text for header in tag.all("TH")}
    return [
        (cell.text, [names[name] for name in cell.attributes.get("/Headers", [])])
        for cell in tag.all("TD")
    ]


def _marked_texts(holder, reader):
    texts, number, outer, letters = {}, None, [], {}
    fonts = {name: _letters(font) for name, font in holder["/Resources"]["/Font"].items()}
    for operands, operator in ContentStream(holder.get("/Contents", holder), reader).operations:
        if operator in (b"BDC", b"BMC"):
            outer.append(number)
            if operator == b"BDC" and "/MCID" in operands[1]:
                number = operands[1]["/MCID"]
                texts[number] = ""
        elif operator == b"EMC":
            number = outer.pop()
        elif operator == b"Tf":
            letters = fonts[operands[0]]
        elif operator in (b"TJ", b"Tj") and number is not None:
            parts = operands[0] if operator == b"TJ" else operands
            codes = b"".join(getattr(part, "original_bytes", b"") for part in parts)
            texts[number] += "".join(letters[codes[i : i + 2]] for i in range(0, len(codes), 2))
    return texts


def _letters(font):
    mapping = font.get_object()["/ToUnicode"].get_data().decode().split("endcodespacerange")[1]
    return {
        bytes.fromhex(code): bytes.fromhex(text).decode("utf-16-be")
        for code, text in re.findall(r"<(\w+)>\s*<(\w*)>", mapping)
    }
