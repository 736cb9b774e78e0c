"""The styles of a Word file. Whoever changes one in Word restyles the whole notice."""

from collections.abc import Mapping
from typing import Any

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

LANGUAGE = "de-DE"
RELATION_ID = qn("r:id")
SENDER, NOTICE, SMALL, DRAFT, ITEM = "Absender", "Hinweis", "Kleingedrucktes", "Entwurf", "Punkt"
TABLE, CELL, DETAIL, LINK = "Preistabelle", "Tabellentext", "Zusatz", "Hyperlink"
_FONT = "Arial"  # Word embeds no font, so it is one that every computer has or can stand in for
_MUTED, _RULE, _WARNING = "525E64", "D5DBDE", "A51D1D"


def element(name: str, **attributes: str) -> Any:
    """Return an element of WordprocessingML that python-docx has no setting for."""
    return OxmlElement(f"w:{name}", {qn(f"w:{key}"): value for key, value in attributes.items()})


def define_styles(document: Document, colours: Mapping[str, str]) -> None:
    brand, ink = (colours[name].lstrip("#") for name in ("brand", "brand-ink"))
    _set_defaults(document)
    # Each with its size, colour, boldness, and the points before and after it.
    paragraphs = {
        "Normal": (9, "", False, 0, 3),
        "Title": (17, ink, True, 6, 0),
        "Subtitle": (12, _MUTED, False, 0, 4),
        "Heading 1": (11.5, ink, True, 7, 3),
        "Heading 2": (10, ink, True, 5, 2),
        "Footer": (7.5, _MUTED, False, 0, 0),
        SENDER: (7.5, _MUTED, False, 0, 3),
        NOTICE: (8, "", False, 2, 3),
        SMALL: (7.5, _MUTED, False, 3, 2),
        ITEM: (7.5, _MUTED, False, 0, 1),
        DRAFT: (20, _WARNING, True, 0, 2),
        CELL: (8.5, "", False, 1, 1),
    }
    for name, (size, colour, bold, before, after) in paragraphs.items():
        style = _style(document, name, WD_STYLE_TYPE.PARAGRAPH)
        if name != "Normal":
            style.base_style = document.styles["Normal"]
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
            inherited.getparent().remove(inherited)
        if name == SENDER:
            borders = element("pBdr")
            borders.append(element("bottom", val="single", sz="12", space="4", color=brand))
            style.element.get_or_add_pPr().append(borders)
        if name == NOTICE:
            style.element.get_or_add_pPr().append(element("shd", val="clear", fill="FDF6E3"))
        style.font.size, style.font.bold = Pt(size), bold or None
        if colour:
            style.font.color.rgb = RGBColor.from_string(colour)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
        if name == ITEM:
            spacing.left_indent, spacing.first_line_indent = Mm(6), Mm(-6)
    detail, link = (_style(document, name, WD_STYLE_TYPE.CHARACTER).font for name in (DETAIL, LINK))
    detail.size, detail.color.rgb = Pt(7.5), RGBColor.from_string(_MUTED)
    link.underline, link.color.rgb = True, RGBColor.from_string(ink)
    _define_table(document)


def _style(document: Document, name: str, kind: WD_STYLE_TYPE) -> Any:
    styles = document.styles
    return styles[name] if name in styles else styles.add_style(name, kind, builtin=name == LINK)


def _set_defaults(document: Document) -> None:
    """Replace the template's font and language, and keep Word out of its compatibility mode."""
    (defaults,) = document.styles.element.xpath("w:docDefaults/w:rPrDefault/w:rPr")
    defaults[:] = [
        element("rFonts", ascii=_FONT, hAnsi=_FONT, cs=_FONT),
        element("lang", val=LANGUAGE),
    ]
    settings = document.settings.element
    for language in settings.xpath("w:themeFontLang"):
        language.set(qn("w:val"), LANGUAGE)
    for mode in settings.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")


def _define_table(document: Document) -> None:
    style = _style(document, TABLE, WD_STYLE_TYPE.TABLE)
    style.base_style = document.styles["Normal Table"]
    properties, borders = element("tblPr"), element("tblBorders")
    borders.extend(
        element(side, val="single", sz="4", color=_RULE) for side in ("bottom", "insideH")
    )
    properties.append(borders)
    style.element.append(properties)
