"""Signs PDFs (PAdES) and checks their signatures."""

import logging
import warnings

with warnings.catch_warnings():
    # Importing pyHanko warns about DSA, which we never use.
    warnings.filterwarnings("ignore", "DSA is deprecated")
    from site_builder.releasing.signing.attachments import read_attachment
    from site_builder.releasing.signing.inspection import inspect_signature
    from site_builder.releasing.signing.keys import Signer, load_pkcs12
    from site_builder.releasing.signing.signature import sign
    from site_builder.releasing.signing.tokens import open_token

__all__ = ["Signer", "inspect_signature", "load_pkcs12", "open_token", "read_attachment", "sign"]

# pyHanko logs a traceback for every invalid signature. We print our own messages instead.
for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).addHandler(logging.NullHandler())
