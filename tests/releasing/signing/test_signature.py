"""The signed file: its profiles, its visible block and its place."""

import io
import shutil
import subprocess
from datetime import date

import pytest
from pypdf import PdfReader

from site_builder.model.problems import ContentError
from site_builder.releasing.signing import inspect_signature, load_pkcs12, sign
from site_builder.releasing.signing.trial import make_test_certificate
from tests.rendering.pdf.samples import page, render, sheet
from tests.support import verapdf
from tests.support.certificates import authority, identity, rsa_key
from tests.support.pdf_tags import read_tags
from tests.support.timestamp_server import timestamp_server

BOX = '<div id="signature"></div>'
BREAK = '<p style="break-before: page">weiter</p>'


@pytest.fixture(scope="module")
def trial_signer(tmp_path_factory):
    path = tmp_path_factory.mktemp("trial") / "test.p12"
    path.write_bytes(make_test_certificate("Stadtwerke Süd", "geheim")[0])
    return load_pkcs12(path, "geheim")


def visible_text(pdf):
    verapdf.require(shutil.which("pdftotext"), "poppler-utils")
    return subprocess.check_output(["pdftotext", "-", "-"], input=pdf).decode()


def place(pdf):
    """The page of the block, and its edges in millimetres from the bottom left."""
    [found] = [
        (number, [round(edge / 72 * 25.4) for edge in annotation["/Rect"]])
        for number, sheet_page in enumerate(PdfReader(io.BytesIO(pdf)).pages, 1)
        for annotation in sheet_page.get("/Annots", [])
    ]
    return found


def test_signed_files_keep_both_profiles(signed, signer_for, trial_signer):
    foreign = signer_for(identity("熱 Wärme (Süd) \\ " + "W" * 38, key=rsa_key()))
    with timestamp_server() as server:
        pdfs = {
            "plain": signed,
            "test certificate, timestamp": sign(sheet(), trial_signer, server.url),
            "foreign name": sign(render(page(BOX, title="熱 <&>")), foreign),
            "no box": sign(render(page("Text")), trial_signer),
        }
    assert verapdf.violations(pdfs) == {}


def test_the_block_leaves_out_a_picture_in_the_signers_name(signer_for, caplog):
    assert "Werk Nord" in visible_text(sign(sheet(), signer_for(identity("Werk ♻ Nord"))))
    assert "U+267B" in caplog.text


def test_the_signature_is_pades_and_follows_the_unchanged_pdf(signed):
    assert signed.startswith(sheet())
    [field] = PdfReader(io.BytesIO(signed)).get_fields().values()
    assert field["/V"]["/SubFilter"] == "/ETSI.CAdES.detached"
    assert read_tags(signed).kids[-1].alt == "Elektronische Signatur von Stadtwerke Süd"


def test_the_block_names_signer_and_day(signed):
    day = inspect_signature(signed).signed_at.date()
    assert abs((day - date.today()).days) <= 1
    assert f"Elektronisch signiert von\nStadtwerke Süd\nam {day:%d.%m.%Y} um" in visible_text(
        signed
    ).replace("\n\n", "\n")
    assert "TESTZERTIFIKAT" not in visible_text(signed)


@pytest.mark.parametrize("body", [BOX, "Text"])
def test_a_test_certificate_is_plainly_marked(trial_signer, body):
    pdf = sign(render(page(body)), trial_signer)
    assert "TESTZERTIFIKAT" in visible_text(pdf)
    assert inspect_signature(pdf).test_certificate


def test_the_block_fills_the_box_of_the_template(signer):
    body = f"<style>body {{ margin: 0 }}</style>eins<div style='break-before: page'>{BOX}</div>"
    # The page's margins are 20 mm at the side and 25 mm at the top.
    assert place(sign(render(page(body + BREAK)), signer)) == (2, [20, 250, 100, 272])


@pytest.mark.parametrize("box", ["", '<span id="signature"></span>'])
def test_without_a_usable_box_the_block_goes_below_the_last_page(signer, box):
    assert place(sign(render(page(f"eins{box}{BREAK}")), signer)) == (2, [20, 3, 190, 11])


def test_an_rsa_key_with_an_intermediate_authority(signer_for, roots):
    intermediate = identity("Zwischen-CA", issuer=authority(), use="key_cert_sign")
    who = identity(issuer=intermediate, key=rsa_key(), use="content_commitment")
    assert inspect_signature(sign(sheet(), signer_for(who)), roots).ok


def test_only_our_unsigned_pdfs_are_signed(signed, signer):
    for pdf in (signed, b"", b"%PDF-1.7 junk"):
        with pytest.raises(ContentError, match="Only an unsigned PDF"):
            sign(pdf, signer)
