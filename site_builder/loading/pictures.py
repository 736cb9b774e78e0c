"""Whether a PNG or JPEG file is complete."""

import io


def require_whole_picture(data: bytes) -> None:
    """Raise OSError or SyntaxError if the picture is damaged or cut off.

    Decoding does not show this, because importing WeasyPrint makes Pillow accept such pictures.
    """
    from PIL import Image  # slow to load, and most projects have no such picture

    is_jpeg = data.startswith(b"\xff\xd8")
    if is_jpeg and data.rfind(b"\xff\xd9") < data.rfind(b"\xff\xda"):
        raise OSError  # the marker for its end is missing
    Image.open(io.BytesIO(data)).verify()
