"""The path of each page and file in the site. Customers bookmark them, so none may change."""

from datetime import date

from site_builder.model.addresses import ASSETS, INDICES, PAGES, encode_url, slug

START = "index.html"
INDEX_OVERVIEW = f"{INDICES}/index.html"
GLOSSARY = "glossar"  # the id of a page that every site has


def root_from(path: str) -> str:
    """Return the relative link from the page at `path` to the site's root."""
    return "../" * path.count("/")


def external(url: str) -> str:
    """Return another site's address as a link needs it, in ASCII."""
    return encode_url(url)


def static(name: str) -> str:
    return f"{ASSETS}/{name}"


def page(page_id: str) -> str:
    return f"{PAGES}/{slug(page_id)}/index.html"


def index(index_id: str) -> str:
    return f"{INDICES}/{slug(index_id)}/index.html"


def tariff(tariff_id: str, name: str = "index.html") -> str:
    return f"{slug(tariff_id)}/{name}"


def sheet(tariff_id: str, stand: date, name: str = "index.html", version: int | None = None) -> str:
    """Return the path of a sheet's file: of the given version, or else of the latest."""
    folder = f"{stand}/v{version}" if version else str(stand)
    return tariff(tariff_id, f"{folder}/{name}")


def pdf_name(tariff_id: str, stand: date) -> str:
    return f"{slug(tariff_id)}-{stand}.pdf"


def pdf(tariff_id: str, stand: date, version: int | None = None) -> str:
    return sheet(tariff_id, stand, pdf_name(tariff_id, stand), version)


def workbook_name(tariff_id: str, stand: date) -> str:
    return f"{slug(tariff_id)}-{stand}.xlsx"


def workbook(tariff_id: str, stand: date, version: int | None = None) -> str:
    return sheet(tariff_id, stand, workbook_name(tariff_id, stand), version)


def current_pdf(tariff_id: str) -> str:
    return tariff(tariff_id, "preisblatt.pdf")


def history(tariff_id: str) -> str:
    return tariff(tariff_id, "verlauf/index.html")
