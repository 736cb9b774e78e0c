"""Converts a built site to Markdown, so that MkDocs can build the same pages for comparison."""

from pathlib import Path

from bs4 import BeautifulSoup, Tag


def write_mkdocs_project(site: Path, folder: Path) -> int:
    """Write the MkDocs project and return its number of pages."""
    pages = sorted(page for page in site.rglob("*.html") if page.name != "fragment.html")
    for page in pages:
        target = folder / "docs" / page.relative_to(site).with_suffix(".md")
        target.parent.mkdir(parents=True, exist_ok=True)
        parts = BeautifulSoup(page.read_bytes(), "html.parser").select(
            ":is(main, body:not(:has(main))) :is(h1, h2, h3, p, .math, table):not(table *)"
        )
        target.write_text("\n\n".join(map(_markdown, parts)), "utf-8")
    (folder / "mkdocs.yml").write_text("site_name: Twin\n")
    return len(pages)


def _text(element: Tag) -> str:
    return " ".join(element.get_text().split())


def _markdown(element: Tag) -> str:
    if element.name in ("h1", "h2", "h3"):
        return f"{'#' * int(element.name[1])} {_text(element)}"
    if element.name != "table":
        return _text(element)
    rows = [[_text(cell) for cell in row.select("th, td")] for row in element.select("tr")]
    columns = max(map(len, rows))
    rows.insert(1, ["---"] * columns)
    return "\n".join("|" + "|".join(row + [""] * (columns - len(row))) + "|" for row in rows)
