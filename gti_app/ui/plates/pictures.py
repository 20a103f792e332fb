"""A plate's frame and its rows of wells as pictures. Most rows look alike, so few are ever drawn."""

from functools import lru_cache
from math import ceil

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPixmap

from gti_app.bench.run.plates import ROW_NAMES, Place, Shape
from gti_app.ui.plates._geometry import COLUMN_LABELS, ROW_LABELS
from gti_app.ui.widgets.target_art import Lit
from gti_app.ui.widgets.theme import Colours
from gti_app.ui.widgets.well_art import Look, well_pixmap

FRAME_MARGIN = QPoint(ROW_LABELS + 4, COLUMN_LABELS + 4)  # from the frame's picture to the first well


@lru_cache(maxsize=8)
def frame_picture(shape: Shape, cell: int, font: QFont, ratio: float, theme: Colours) -> QPixmap:
    """The outline, with the rows' letters and the columns' numbers."""
    wells = QRect(FRAME_MARGIN, QSize(shape.columns * cell, shape.rows * cell))
    picture = _blank(wells.right() + 6, wells.bottom() + 6, ratio)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QColor(theme.outline))
        painter.drawRoundedRect(QRectF(wells).adjusted(-1.5, -1.5, 1.5, 1.5), 4, 4)
        small = QFont(font)
        small.setPixelSize(max(10, min(14, cell * 5 // 9)))
        painter.setFont(small)
        painter.setPen(QColor(theme.faint))
        centred = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
        for row in range(shape.rows):
            box = QRect(wells.left() - ROW_LABELS, wells.top() + row * cell, ROW_LABELS - 2, cell)
            painter.drawText(box, centred, ROW_NAMES[row])
        # Numbers that would run into each other are thinned out.
        step = 1 + (painter.fontMetrics().horizontalAdvance(str(shape.columns)) + 3 > cell)
        for column in range(0, shape.columns, step):
            box = QRect(wells.left() + column * cell, wells.top() - COLUMN_LABELS - 1, cell, COLUMN_LABELS)
            painter.drawText(box, centred, str(column + 1))
    return picture


@lru_cache(maxsize=512)
def row_picture(looks: tuple[Look | Lit, ...], cell: int, ratio: float, theme: Colours) -> QPixmap:
    """`theme` only tells the cache when the wells' colours have changed."""
    picture = _blank(len(looks) * cell, cell, ratio)
    art = {look: well_pixmap(look, cell, ratio) for look in set(looks)}
    with QPainter(picture) as painter:
        for column, look in enumerate(looks):
            painter.drawPixmap(column * cell, 0, art[look])
    return picture


@lru_cache(maxsize=1024)
def places_of_row(plate: int, row: int, columns: int) -> tuple[Place, ...]:
    return tuple(Place(plate, row, column) for column in range(columns))


def _blank(width: int, height: int, ratio: float) -> QPixmap:
    picture = QPixmap(ceil(width * ratio), ceil(height * ratio))
    picture.setDevicePixelRatio(ratio)
    picture.fill(Qt.GlobalColor.transparent)
    return picture
