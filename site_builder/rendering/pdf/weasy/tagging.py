"""Writes the logical structure into the PDF as its tag tree (ISO 32000-1, 14.7)."""

from typing import Any

import pydyf

from site_builder.rendering.pdf.weasy.structure import LinkArea, Mark, Node, Structure, text_of
from site_builder.rendering.pdf.weasy.tables import tag_table


class _RawObject(pydyf.Object):  # type: ignore[misc]
    """An object already in PDF syntax; pydyf's dictionaries are slow by the thousand."""

    data = b""


def add_tags(pdf: pydyf.PDF, structure: Structure) -> None:
    for number, table in enumerate(structure.tables):
        tag_table(table, f"t{number}")
    root = pydyf.Dictionary({"Type": "/StructTreeRoot"})
    pdf.add_object(root)
    writer = _TreeWriter(pdf)
    root["K"] = pydyf.Array([writer.write(structure.root, root.reference.decode())])

    parents = pydyf.Dictionary({"Nums": writer.parent_tree()})
    pdf.add_object(parents)
    root["ParentTree"] = parents.reference
    root["ParentTreeNextKey"] = len(parents["Nums"]) // 2
    if writer.by_id:
        names = (f"({name}) {reference}" for name, reference in sorted(writer.by_id.items()))
        root["IDTree"] = pydyf.Dictionary({"Names": pydyf.Array(names)})
    pdf.catalog["StructTreeRoot"] = root.reference
    pdf.catalog["MarkInfo"] = pydyf.Dictionary({"Marked": "true"})
    pdf.catalog["ViewerPreferences"] = pydyf.Dictionary({"DisplayDocTitle": "true"})


class _TreeWriter:
    def __init__(self, pdf: pydyf.PDF) -> None:
        self._pdf = pdf
        self._pages = [pdf.objects[number] for number in pdf.pages["Kids"][::3]]
        self._page_of_stream = {page["Contents"]: page for page in self._pages}
        self._owners: dict[Any, dict[int, str]] = {}
        self._links: list[tuple[pydyf.Dictionary, str]] = []
        self.by_id: dict[str, str] = {}
        for page in self._pages:
            page["Tabs"] = "/S"

    def write(self, node: Node, parent: str) -> str:
        """Add `node` and all below it, and return its reference."""
        self._pdf.add_object(element := _RawObject())
        reference = f"{element.number} 0 R"
        page = next((kid.page for kid in node.kids if not isinstance(kid, Node)), None)
        kids = []
        for kid in node.kids:
            if isinstance(kid, Node):
                kids.append(self.write(kid, reference))
            elif isinstance(kid, Mark) and kid.stream is not None:
                kids.append(self._mark(kid, reference, page))
            elif isinstance(kid, LinkArea) and kid.annotation is not None:
                kids.append(self._link(kid, node, reference))
        entries = [f"/Type/StructElem/S/{node.role}/P {parent}/K[{' '.join(kids)}]"]
        if page is not None:
            entries.append(self._page_entry(page))
        if node.alt:
            entries.append(f"/Alt{pydyf.String(node.alt).data.decode()}")
        if node.identifier:
            entries.append(f"/ID({node.identifier})")
            self.by_id[node.identifier] = reference
        if node.attributes:
            pairs = "".join(f"/{key} {value}" for key, value in node.attributes.items())
            entries.append(f"/A<<{pairs}>>")
        element.data = f"<<{''.join(entries)}>>".encode()
        return reference

    def parent_tree(self) -> pydyf.Array:
        """Return the entries of the parent tree, which maps content back to its tags."""
        entries: list[str] = []
        for stream, owners in self._owners.items():
            holder = self._page_of_stream.get(stream.reference, stream.extra)
            holder["StructParents"] = len(entries)
            entries.append(f"[{' '.join(owner for _, owner in sorted(owners.items()))}]")
        for annotation, owner in self._links:
            annotation["StructParent"] = len(entries)
            entries.append(owner)
        return pydyf.Array(part for pair in enumerate(entries) for part in pair)

    def _page_entry(self, page: int) -> str:
        return f"/Pg {self._pages[page].number} 0 R"

    def _mark(self, mark: Mark, owner: str, owner_page: int | None) -> str:
        self._owners.setdefault(mark.stream, {})[mark.number] = owner
        # Translucent content is drawn into a stream of its own.
        if mark.stream.reference not in self._page_of_stream:
            stream = f"/Stm {mark.stream.number} 0 R"
        elif mark.page != owner_page:
            stream = ""
        else:
            return str(mark.number)
        return f"<</Type/MCR{self._page_entry(mark.page)}{stream}/MCID {mark.number}>>"

    def _link(self, area: LinkArea, node: Node, owner: str) -> str:
        words = "" if node.element is None else text_of(node.element)
        area.annotation["Contents"] = pydyf.String(words or "Link")
        self._links.append((area.annotation, owner))
        return f"<</Type/OBJR{self._page_entry(area.page)}/Obj {area.annotation.number} 0 R>>"
