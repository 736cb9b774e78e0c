"""The margins of a PDF's pages, and which of our own marks stand in them."""

from dataclasses import dataclass

# The room for the running header with a continued title, and for the page number, in millimetres.
HEADER_HEIGHT, FOOTER_HEIGHT = 13, 8
_FOOTER = "{ padding-top: 3.5mm; vertical-align: top }"


@dataclass(frozen=True)
class PageFrame:
    """Margins are in millimetres. The defaults are those of print.css."""

    left: int = 20
    right: int = 16
    first_top: int = 13
    first_bottom: int = 15  # never less than `bottom`
    top: int = 20
    bottom: int = 15
    own_letterhead: bool = True
    first_names_publisher: bool = True  # in the footer
    names_publisher: bool = True

    def css(self) -> str:
        """Return the rules that set this frame, to follow print.css."""
        first, later = (
            f"@bottom-left {{ content: {'string(publisher)' if named else 'none'} }}"
            for named in (self.first_names_publisher, self.names_publisher)
        )
        rules = (
            f"@page {{ margin: {self.top}mm {self.right}mm {self.bottom}mm {self.left}mm }}",
            f"@page :first {{ margin-top: {self.first_top}mm }}",
            f"@page :first {{ margin-bottom: {self.first_bottom}mm }}",
            f"@page {{ {later} }} @page :first {{ {first} }}",
            # A project's own print.css may set the footer lower, where the stationery has its own.
            f"@page {{ @bottom-left {_FOOTER} @bottom-right {_FOOTER} }}",
            "" if self.own_letterhead else ".letterhead { display: none } .title { margin-top: 0 }",
        )
        return "\n".join(rules)
