"""Builds a PDF's structure tree, which screen readers follow, from the HTML elements."""

from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import Element

SVG = "{http://www.w3.org/2000/svg}"
_ROLES = {
    "a": "Link",
    "article": "Art",
    "blockquote": "BlockQuote",
    "caption": "Caption",
    "dl": "L",
    "ol": "L",
    "p": "P",
    "section": "Sect",
    "table": "Table",
    "tbody": "TBody",
    "td": "TD",
    "tfoot": "TFoot",
    "th": "TH",
    "thead": "THead",
    "tr": "TR",
    "ul": "L",
} | {f"h{level}": f"H{level}" for level in range(1, 7)}
TABLE_SECTIONS = ("THead", "TBody", "TFoot")
# Outside these parents, as in a table with role="presentation", the role gets no tag.
_REQUIRED_PARENTS = {"TR": TABLE_SECTIONS, "TH": ("TR",), "TD": ("TR",)} | dict.fromkeys(
    (*TABLE_SECTIONS, "Caption"), ("Table",)
)
_GROUPING_ROLES = {"Document", "Art", "Sect", "BlockQuote"}
_ROLES_WITH_ALT = {"Figure", "Formula"}


@dataclass(slots=True)
class Mark:
    """Something drawn on a page. Painting gives it a number within a content stream."""

    page: int
    stream: Any = None
    number: int = 0


@dataclass(slots=True)
class LinkArea:
    """The clickable area of a link. Painting gives it its annotation."""

    page: int
    annotation: Any = None


@dataclass(eq=False, slots=True)
class Node:
    """A structure element. `attributes` are in PDF syntax, by their PDF names."""

    role: str
    element: Element | None = None
    kids: list["Node | Mark | LinkArea"] = field(default_factory=list)
    alt: str = ""
    identifier: str = ""
    attributes: dict[str, str] = field(default_factory=dict)

    def add(self, role: str, element: Element | None = None) -> "Node":
        self.kids.append(node := Node(role, element))
        return node

    def children(self, *roles: str) -> list["Node"]:
        return [kid for kid in self.kids if isinstance(kid, Node) and kid.role in roles]

    def last(self, role: str) -> "Node | None":
        kid = self.kids[-1] if self.kids else None
        return kid if isinstance(kid, Node) and kid.role == role else None


class Structure:
    """The structure tree, built in reading order. An element that crosses pages is one node."""

    def __init__(self, html: Element) -> None:
        self.root = Node("Document")
        self.tables: list[Node] = []
        self._parents = {child: parent for parent in html.iter() for child in parent}
        self._nodes: dict[Element, Node | None] = {html: self.root}
        self._items: dict[Element, Node] = {}
        self._open_headings: list[str] = []

    def content_node(self, element: Element, paragraph: Element) -> Node | None:
        """Return the node that owns what `element` draws in `paragraph`, or None if hidden."""
        node = self.node(element, paragraph)
        return node and _text_parent(node, paragraph)

    def bullet_node(self, item: Element) -> Node | None:
        """Return the node for the bullet or number of a list item."""
        if not (self.node(item, item) and item in self._items):
            return None
        node = self._items[item]
        if not node.children("Lbl"):
            node.kids.insert(0, Node("Lbl"))
        return node.children("Lbl")[0]

    def node(self, element: Element, paragraph: Element) -> Node | None:
        if element not in self._nodes:
            parent = self.node(self._parents[element], paragraph)
            hidden = element.get("aria-hidden") == "true"
            # A hidden cell keeps its place, or its neighbours would get the wrong headers.
            if parent and (not hidden or element.tag in ("td", "th")):
                parent = self._open(element, parent, paragraph)
            self._nodes[element] = None if hidden else parent
        return self._nodes[element]

    def _open(self, element: Element, parent: Node, paragraph: Element) -> Node | None:
        if parent.role in _ROLES_WITH_ALT:
            return parent
        aria_role = element.get("role")
        if aria_role in ("math", "img") or element.tag in ("img", f"{SVG}svg"):
            if not (alt := _spoken_text(element)):
                return None
            role = "Formula" if aria_role == "math" else "Figure"
            node = _text_parent(parent, paragraph).add(role, element)
            node.alt = alt
            return node
        if element.tag in ("li", "dt", "dd") and parent.role == "L":
            return self._open_item(element, parent)
        role = _ROLES.get(element.tag, "")
        if not role or aria_role in ("presentation", "none"):
            return parent
        if role in _REQUIRED_PARENTS:
            return parent.add(role, element) if parent.role in _REQUIRED_PARENTS[role] else parent
        if role == "Link":
            return (
                _text_parent(parent, paragraph).add(role, element)
                if element.get("href")
                else parent
            )
        node = _block_parent(parent).add(self._heading(role) if role[0] == "H" else role, element)
        if role == "Table":
            self.tables.append(node)
        return node

    def _open_item(self, element: Element, parent: Node) -> Node:
        if element.tag == "dt":
            return parent.add("LI").add("Lbl", element)
        if element.tag == "dd":
            return _block_parent(parent)
        self._items[element] = parent.add("LI")
        return self._items[element].add("LBody", element)

    def _heading(self, role: str) -> str:
        """Return the heading's role with no level skipped, as PDF/UA requires."""
        self._open_headings = [above for above in self._open_headings if above < role] + [role]
        return f"H{len(self._open_headings)}"


def text_of(element: Element) -> str:
    return " ".join("".join(element.itertext()).split())


def _spoken_text(element: Element) -> str:
    label = element.get("aria-label") or element.get("alt") or element.findtext(f"{SVG}title")
    return " ".join(label.split()) if label else text_of(element)


def _block_parent(node: Node) -> Node:
    """Return the node to add a block to: `node`, or for a list the body of its last item."""
    if node.role != "L":
        return node
    item = node.last("LI") or node.add("LI")
    return item.last("LBody") or item.add("LBody")


def _text_parent(node: Node, paragraph: Element) -> Node:
    """Return the node to add text to. Text directly inside a section gets a paragraph."""
    if node.role not in _GROUPING_ROLES:
        return _block_parent(node)
    last = node.last("P")
    return last if last and last.element is paragraph else node.add("P", paragraph)
