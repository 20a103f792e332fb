"""Draws resources/icon.svg in the formats that the systems want."""

from pathlib import Path

from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from product import ROOT

ICON = ROOT / "resources" / "icon.svg"


def write_icon(path: Path, size: int) -> Path:
    """The suffix picks the format. An .ico or .icns file also gets the smaller sizes."""
    image = QImage(size, size, QImage.Format.Format_RGBA8888)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.frombytes("RGBA", (size, size), bytes(image.constBits())).save(path)
    return path
