"""The names under which a template and a PDF record the place for the visible signature."""

# The id of the empty box in the HTML.
SIGNATURE_BOX_ID = "signature"
# An entry of that page's dictionary: [left bottom right top] in points. The prefix XX marks a
# private name (ISO 32000-1, annex E).
SIGNATURE_BOX_KEY = "XXSignatureBox"
