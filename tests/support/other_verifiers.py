"""Second opinions on a signature from Poppler and OpenSSL, and keys that only OpenSSL makes."""

import re
import shutil
import subprocess

from cryptography import x509
from cryptography.hazmat.primitives.serialization import load_pem_private_key

from tests.support import require
from tests.support.certificates import Identity


def pdfsig(pdf, folder):
    """What it prints. It exits with 0 whatever it finds, and `-nocert` keeps it offline."""
    require(shutil.which("pdfsig"), "poppler-utils")
    (folder / "signed.pdf").write_bytes(pdf)
    command = ["pdfsig", "-nocert", folder / "signed.pdf"]
    return subprocess.run(command, capture_output=True, text=True, errors="replace").stdout


def _openssl(folder, arguments, check=True):
    require(shutil.which("openssl"), "openssl")
    command = ["openssl", *arguments.split()]
    return subprocess.run(command, cwd=folder, capture_output=True, check=check)


def openssl_accepts(pdf, folder):
    """Whether the signature fits the signed bytes and the certificate."""
    gap, rest, length = map(int, re.search(rb"/ByteRange \[\s*0 (\d+) (\d+) (\d+)", pdf).groups())
    (folder / "signed.bin").write_bytes(pdf[:gap] + pdf[rest : rest + length])
    (folder / "signature.der").write_bytes(bytes.fromhex(pdf[gap + 1 : rest - 1].decode()))
    arguments = "cms -verify -noverify -binary -inform DER -in signature.der -content signed.bin"
    return _openssl(folder, arguments, check=False).returncode == 0


def pss_identity(folder, digest):
    """A key of type RSASSA-PSS, bound to `digest` if given. Also writes `pss.p12` ("geheim")."""
    bounds = [f"md:{digest}", f"mgf1_md:{digest}", "saltlen:24"] if digest else []
    options = "".join(f" -pkeyopt rsa_pss_keygen_{bound}" for bound in bounds)
    _openssl(folder, f"genpkey -algorithm RSA-PSS -out pss.key{options}")
    _openssl(folder, "req -x509 -key pss.key -subj /CN=PSS -out pss.pem")
    _openssl(folder, "pkcs12 -export -inkey pss.key -in pss.pem -passout pass:geheim -out pss.p12")
    return Identity(
        load_pem_private_key((folder / "pss.key").read_bytes(), None),
        x509.load_pem_x509_certificate((folder / "pss.pem").read_bytes()),
    )
