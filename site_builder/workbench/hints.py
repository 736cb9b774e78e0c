"""Says where a problem lies, and how to supply in the workbench what it says is missing."""

from dataclasses import dataclass
from pathlib import PurePosixPath

from flask import url_for

from site_builder.checks.finding import Finding
from site_builder.model.problems import Location, Problem
from site_builder.workbench.tariff_forms.addresses import field_address

# The keys are the values of `Problem.needs`. Each has a sentence, and the screen it leads to.
# Needs of what only the commands do, such as "port" or the "load" of a cost, have no entry.
HINTS = {
    "project": ("Richten Sie das Projekt ein.", "setup.index"),
    "explanation": ("Die Rechnung dazu sehen Sie beim Tarif.", "tariffs.index"),
    "index_values": ("Tragen Sie die Werte unter „Indexwerte“ ein.", "indices.index"),
    "output_folder": ("Benennen Sie dazu den Ordner „public“ im Projektordner um.", ""),
    "no_pdf": ("Stellen Sie den PDF-Satz unter „Einstellungen“ auf Typst.", "settings.index"),
    "build": ("Das geht unter „Veröffentlichen“.", "publishing.index"),
    "preferred_tariff": ("Einen anderen Tarif können Sie oben wählen.", ""),
    "series": ("Wählen Sie die Reihe aus der Liste.", ""),
    "product": ("Geben Sie das Produkt an.", ""),
    "other_index": ("Wählen Sie dazu einen anderen Index.", ""),
    "rebase": ("Geben Sie an, ab wann die neue Basis gilt, und den Verkettungsfaktor.", ""),
    "factor": ("Geben Sie zum Faktor auch an, ab wann die neue Basis gilt.", ""),
    "no_rebase": ("Lassen Sie dazu die Felder zur Umbasierung leer.", ""),
    "accept_revisions": ("Bestätigen Sie, dass die revidierten Werte gelten sollen.", ""),
    "correction": ("Berichtigen können Sie es unter „Freigeben“.", "releases.index"),
    "no_correction": ("Geben Sie es frei, statt es zu berichtigen.", "releases.index"),
    "reason": ("Tragen Sie den Grund ein.", ""),
    "releaser": ("Tragen Sie Ihren Namen ein.", ""),
    "key": ("Wählen Sie eine Schlüsseldatei oder eine Signaturkarte.", ""),
    "token": ("Geben Sie den Treiber und den Namen der Karte an.", ""),
    "passphrase": ("Tragen Sie das Passwort oder die PIN ein.", ""),
    "holder": ("Tragen Sie den Namen ein.", ""),
    "key_label": ("Tragen Sie den Namen des Schlüssels ein.", ""),
    "no_timestamp": ("Lassen Sie dazu das Feld für den Zeitstempeldienst leer.", ""),
}
_KINDS = {"tariffs": "Tarif", "indices": "Index", "pages": "Seite", "releases": "Archiv"}


@dataclass(frozen=True)
class Link:
    text: str
    url: str = ""


def hint_for(message: Problem | Finding) -> Link | None:
    if message.needs not in HINTS:
        return None
    text, endpoint = HINTS[message.needs]
    return Link(text, url_for(endpoint) if endpoint else "")


def file_label(name: str) -> str:
    """Name a file as the screens do: content/tariffs/nord.yaml is `Tarif „nord“`."""
    path = PurePosixPath(name)
    if name in ("content/site.yaml", "content/site.yml"):
        return "Einstellungen"
    if len(path.parts) > 2 and path.parts[0] == "content" and path.parts[1] in _KINDS:
        return f"{_KINDS[path.parts[1]]} „{'/'.join((*path.parts[2:-1], path.stem))}“"
    return name.removeprefix("content/")


def place_of(location: Location) -> Link | None:
    """Name the place, and link to its field, or else to its line in the text view."""
    name, line = location.file, location.line
    if not name:
        return None
    if address := field_address(location):
        return Link(f"{file_label(name)}: zur Eingabe", address)
    text = file_label(name) + (f", Zeile {line}" if line > 1 else "")
    editable = name.startswith("content/") and not name.startswith("content/releases/")
    if not (editable and PurePosixPath(name).suffix):
        return Link(text)
    return Link(text, url_for("files.edit", name=name, zeile=line or None))
