"""Signing a PDF (PAdES) and examining a signed one."""

import logging
import warnings

with warnings.catch_warnings():
    # pyHanko imports an algorithm that we never use, and the user would be warned of it.
    warnings.filterwarnings("ignore", "DSA is deprecated")
    from site_builder.releasing.signing.attachments import read_attachment
    from site_builder.releasing.signing.inspection import SignatureReport, inspect_signature
    from site_builder.releasing.signing.keys import Signer, load_pkcs12
    from site_builder.releasing.signing.signature import sign
    from site_builder.releasing.signing.tokens import open_token

__all__ = [
    "SignatureReport",
    "Signer",
    "inspect_signature",
    "load_pkcs12",
    "open_token",
    "read_attachment",
    "sign",
]

# pyHanko logs a traceback for each finding that we report in words.
for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).addHandler(logging.NullHandler())
