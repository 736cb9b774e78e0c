"""The stored form of one released version. docs/archive.md describes it.

Fields may be added, with a default. Any other change needs a new FORMAT, and a reader for the old.
"""

from dataclasses import dataclass
from datetime import date, datetime
from hashlib import sha256

from site_builder.model.network import Network
from site_builder.model.standard_cases import CaseSettings
from site_builder.model.tariff import Tariff

FORMAT = 1

MANIFEST, MANIFEST_CHECKSUM = "manifest.json", "manifest.sha256"
PDF, SHEET, TARIFF, INPUTS = "sheet.pdf", "sheet.json", "tariff.json", "inputs"


@dataclass(frozen=True)
class Versioned:
    """The format number, which is read first because every future format will have it too."""

    format: int


@dataclass(frozen=True)
class Signature:
    signer: str
    issuer: str
    fingerprint: str  # SHA-256 of the certificate
    test_certificate: bool = False
    timestamp: datetime | None = None


@dataclass(frozen=True)
class Manifest:
    format: int
    tariff: str
    stand: date
    version: int
    released_at: datetime
    released_by: str
    program: str
    signature: Signature | None
    replaces: str | None  # the checksum of the manifest of the version before
    files: dict[str, str]  # the checksum of each other file in the folder
    correction: str = ""
    withheld: tuple[str, ...] = ()  # input files with licensed quotes, of which no copy is kept
    after_withdrawal: str | None = None  # the checksum of the withdrawal of the version before
    formerly: tuple[str, ...] = ()  # the tariff's earlier addresses, oldest first


@dataclass(frozen=True)
class Withdrawal:
    """The manifest of a folder that takes back a version. The version's own files stay."""

    format: int
    tariff: str
    stand: date
    version: int
    withdraws: str  # the checksum of the version's manifest
    reason: str
    withdrawn_at: datetime
    withdrawn_by: str
    program: str


@dataclass(frozen=True)
class TariffFacts:
    """The texts of the tariff's page, so that it can still be built if its file is deleted."""

    id: str
    name: str
    description: str
    notice: str
    clause: str
    places: tuple[str, ...]
    network: Network
    standard_cases: tuple[CaseSettings, ...] = ()

    @classmethod
    def of(cls, tariff: Tariff) -> "TariffFacts":
        return cls(*(getattr(tariff, name) for name in cls.__dataclass_fields__))


def checksum(data: bytes) -> str:
    return sha256(data).hexdigest()


def checksum_line(manifest: bytes) -> bytes:
    """Return the manifest's checksum in the format of the sha256sum tool."""
    return f"{checksum(manifest)}  {MANIFEST}\n".encode()
