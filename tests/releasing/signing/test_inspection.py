"""What `inspect_signature` and `read_attachment` make of good, altered and foreign files."""

import io
import random
import re
import socket
from datetime import date

import pytest
from cryptography import x509
from pyhanko.pdf_utils.generic import TextStringObject
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import signers
from pypdf import PdfWriter

from site_builder.model.problems import ContentError
from site_builder.releasing.signing import inspect_signature, read_attachment, sign
from tests.rendering.pdf.samples import DATA, renderer, sheet
from tests.support.certificates import authority, identity
from tests.support.other_verifiers import pdfsig


def flipped(pdf, position=200):
    return pdf[:position] + bytes([pdf[position] ^ 1]) + pdf[position + 1 :]


def updated(pdf):
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    writer.root["/Lang"] = TextStringObject("fr")
    writer.update_root()
    writer.write(output := io.BytesIO())
    return output.getvalue()


def saved_again(pdf, password=None):
    writer = PdfWriter(clone_from=io.BytesIO(pdf))
    if password:
        writer.encrypt(password)
    writer.write(output := io.BytesIO())
    return output.getvalue()


def test_a_good_file(signed, roots):
    report = inspect_signature(signed, roots)
    assert (report.signer, report.issuer, report.problems) == ("Stadtwerke Süd", "Muster-CA", ())
    assert report.ok and report.signed and report.intact and report.trusted
    assert not (report.changed_after_signing or report.test_certificate or report.timestamp)


def test_trust_needs_the_authority_itself_not_its_name(signed, tmp_path):
    namesake = identity("Muster-CA", use="key_cert_sign").pem_file(tmp_path)
    for trusted in ([], [namesake]):
        report = inspect_signature(signed, trusted)
        assert (report.intact, report.trusted, report.ok) == (True, False, False)


def test_the_signers_own_certificate_may_be_trusted(signer_for, tmp_path):
    who = identity(issuer=authority())
    (tmp_path / "own.cer").write_bytes(who.certificate_der)
    assert inspect_signature(sign(sheet(), signer_for(who)), [tmp_path / "own.cer"]).ok


@pytest.mark.parametrize(
    ("change", "intact", "changed"),
    [
        (lambda pdf: pdf, True, False),
        (flipped, False, True),
        (updated, True, True),
        (lambda pdf: pdf + b"\n", True, True),
        (lambda pdf: pdf + b"Anhang", True, True),
    ],
    ids=["unchanged", "one bit", "incremental update", "newline", "trailing bytes"],
)
def test_pdfsig_agrees(signed, roots, tmp_path, change, intact, changed):
    report = inspect_signature(change(signed), roots)
    assert (report.intact, report.changed_after_signing, report.ok) == (
        intact,
        changed,
        not changed,
    )
    assert report.signer == "Stadtwerke Süd"

    said = pdfsig(change(signed), tmp_path)
    assert ("Signature is Valid" if intact else "Digest Mismatch") in said
    assert ("Not total document signed" in said) == (intact and changed)


def test_a_second_signature_does_not_mend_a_change(signed, signer, roots):
    writer = IncrementalPdfFileWriter(io.BytesIO(updated(signed)))
    again = signers.sign_pdf(writer, signers.PdfSignatureMetadata("Zwei"), signer.backend)
    report = inspect_signature(again.getvalue(), roots)
    assert (report.changed_after_signing, report.ok) == (True, False)


def test_no_damage_passes_or_raises(signed, roots):
    chance = random.Random(1)
    gap = range(*map(int, re.search(rb"/ByteRange \[\s*0 (\d+) (\d+)", signed).groups()))
    places = [n for n in chance.sample(range(len(signed)), 40) if n not in gap]
    damaged = [flipped(signed, n) for n in places] + [signed[:n] for n in places]
    damaged += [signed[:n] + b" " + signed[n:] for n in places[:10]]
    for pdf in [*damaged, signed[:-1], saved_again(signed)]:
        assert not inspect_signature(pdf, roots).ok
        assert read_attachment(pdf, "preisblatt.json") in (DATA, None)


def test_files_without_a_signature():
    for pdf, words in [
        (sheet(), "not signed"),
        (saved_again(sheet(), password="x"), "encrypted"),
        (b"", "not a PDF"),
        (b"%PDF-1.7\nstartxref\n9\n%%EOF", "not a PDF"),
        (sheet()[:5000], "not a PDF"),
    ]:
        report = inspect_signature(pdf)
        assert not (report.ok or report.signed)
        assert words in report.problems[0]


def test_nothing_is_fetched(signer_for, roots):
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = x509.UniformResourceIdentifier(f"http://127.0.0.1:{server.getsockname()[1]}/")
        links = [
            x509.CRLDistributionPoints([x509.DistributionPoint([url], None, None, None)]),
            x509.AuthorityInformationAccess([x509.AccessDescription(x509.OID_OCSP, url)]),
        ]
        pdf = sign(sheet(), signer_for(identity(issuer=authority(), more=links)))
        assert inspect_signature(pdf, roots).ok
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_a_name_cannot_steer_the_terminal(signer_for):
    pdf = sign(sheet(), signer_for(identity("A\x1b[2J\nB")))
    assert inspect_signature(pdf).signer == "A?[2J B"


def test_a_trust_file_without_a_certificate(signed, tmp_path):
    (tmp_path / "text.pem").write_text("-----BEGIN CERTIFICATE-----\nAAAA\n")
    for path in (tmp_path / "text.pem", identity().key_file(tmp_path)):
        with pytest.raises(ContentError, match="holds no certificate"):
            inspect_signature(signed, [path])


def test_the_attachment_is_read_by_name(signed):
    for pdf in (sheet(), signed, signed + bytes(5000)):
        assert read_attachment(pdf, "preisblatt.json") == DATA
    assert read_attachment(signed, "anderes.json") is None
    assert read_attachment(saved_again(sheet(), password="x"), "preisblatt.json") is None


def test_the_attachment_is_bounded():
    pdf = renderer().render("x", stand=date.max, attachment=bytes(9999), attachment_name="ä.json")
    assert read_attachment(pdf, "ä.json", limit=9999) == bytes(9999)
    assert read_attachment(pdf, "ä.json", limit=9998) is None
