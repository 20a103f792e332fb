"""The plates of one step, with its wells marked boldly enough to see from the bench."""

from collections.abc import Mapping

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from gti_app.bench.run.plates import ROW_NAMES, Place, Shape
from gti_app.ui.plates.pictures import places_of_row, row_picture
from gti_app.ui.widgets.theme import colours
from gti_app.ui.widgets.well_art import Look

_LABELS = 18
_CELL_FOR_NAMES = 26
_MOST_PLATES = 4  # more would be too small to help, and the wells are spelt out beside them
_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip


class StepPlates(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(120, 90)
        self.mark(Shape(1, 1), {}, [], [])

    def mark(self, shape: Shape, looks: Mapping[Place, Look], marked: list[Place], titles: list[str]) -> None:
        """Shows only the plates that have a `marked` well. `titles` name all plates, if there are several."""
        self._shape, self._looks, self.marked, self._titles = shape, looks, frozenset(marked), titles
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        plates = sorted({place.plate for place in self.marked})
        if not 0 < len(plates) <= _MOST_PLATES:
            return
        title = _LABELS if len(self._titles) > 1 else 0
        cell, across = max(
            (self._cell_size(across, -(-len(plates) // across), title), across) for across in (1, 2)
        )
        width, height = (
            _LABELS + cell * self._shape.columns + 4,
            title + _LABELS + cell * self._shape.rows + 4,
        )
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for position, plate in enumerate(plates):
                left, top = position % across * width + _LABELS, position // across * height + _LABELS + title
                if title:
                    self._write(
                        painter,
                        QRect(left, top - 2 * _LABELS, width - _LABELS, _LABELS),
                        self._titles[plate],
                        13,
                        True,
                    )
                self._paint_plate(painter, plate, left, top, cell)

    def _cell_size(self, across: int, down: int, title: int) -> int:
        wide = (self.width() // across - _LABELS - 4) // self._shape.columns
        return max(2, min(wide, (self.height() // down - _LABELS - title - 4) // self._shape.rows))

    def _paint_plate(self, painter: QPainter, plate: int, left: int, top: int, cell: int) -> None:
        theme, shape = colours(), self._shape
        own = [place for place in self.marked if place.plate == plate]
        painter.setPen(QColor(theme.outline))
        painter.setBrush(QColor(theme.base))
        painter.drawRoundedRect(
            QRectF(left - 1, top - 1, cell * shape.columns + 2, cell * shape.rows + 2), 4, 4
        )
        size, rows, columns = (
            max(8, min(14, cell * 2 // 3)),
            {at.row for at in own},
            {at.column for at in own},
        )
        has_room = cell >= 12  # for every label; else only the marked wells get theirs
        for row in range(shape.rows) if has_room else rows:
            box = QRect(left - _LABELS, top + row * cell, _LABELS - 2, cell)
            self._write(painter, box, ROW_NAMES[row], size, row in rows)
        for column in range(shape.columns) if has_room else columns:
            box = QRect(left + column * cell, top - _LABELS, cell, _LABELS)
            self._write(painter, box, str(column + 1), size, column in columns)
        ratio, vacant = self.devicePixelRatioF(), Look.VACANT
        for row in range(shape.rows):
            looks = tuple(
                self._looks.get(place, vacant) for place in places_of_row(plate, row, shape.columns)
            )
            painter.drawPixmap(left, top + row * cell, row_picture(looks, cell, ratio, theme))
        for place in own:
            box = QRect(left + place.column * cell, top + place.row * cell, cell, cell)
            painter.setPen(QPen(QColor(theme.text), 1.5))
            painter.setBrush(QColor(theme.accent))
            painter.drawEllipse(QRectF(box).center(), cell / 2 - 0.5, cell / 2 - 0.5)
            if cell >= _CELL_FOR_NAMES:
                self._write(painter, box, place.well, cell * 3 // 8, True, "white")

    def _write(self, painter: QPainter, box: QRect, text: str, size: int, bold: bool, ink: str = "") -> None:
        font = self.font()
        font.setPixelSize(size)
        font.setBold(bold)
        painter.setFont(font)
        painter.setPen(QColor(ink or (colours().text if bold else colours().faint)))
        painter.drawText(box, _CENTRED, text)
