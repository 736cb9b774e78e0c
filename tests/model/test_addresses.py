"""URLs in ASCII."""

import pytest

from site_builder.model.addresses import encode_url


@pytest.mark.parametrize(
    ("typed", "encoded"),
    [
        ("https://example.org/wärme/süd/", "https://example.org/w%C3%A4rme/s%C3%BCd/"),
        ("https://example.org/w%C3%A4rme/100%/", "https://example.org/w%C3%A4rme/100%25/"),
        ("https://faß.de:8443/ß", "https://xn--fa-hia.de:8443/%C3%9F"),  # the example of UTS 46
        ("http://Bücher.example?a=[1]&b=ü#c", "http://xn--bcher-kva.example?a=%5B1%5D&b=%C3%BC#c"),
        ('http://[::1]:80/a|"b"', "http://[::1]:80/a%7C%22b%22"),
        ("../static/grün.pdf", "../static/gr%C3%BCn.pdf"),
    ],
)
def test_encoding_once_or_twice_gives_the_same(typed, encoded):
    assert encode_url(typed) == encode_url(encoded) == encoded
