"""A channel's readings as colours on the plate, from dark for little to bright for much."""

from collections.abc import Collection
from html import escape

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QImage, QLinearGradient, QPainter, QPen
from PySide6.QtWidgets import QToolTip

from gti_app.bench.readings.reading_words import show_number, show_reading
from gti_app.bench.run.cutoff import Mark
from gti_app.bench.run.plates import Place, Shape
from gti_app.bench.run.readout import Series
from gti_app.ui.plates.small_plate import SmallPlate
from gti_app.ui.widgets.theme import colours

# Five steps of viridis, which colour-blind readers see in the same order.
_RAMP = np.array([(68, 1, 84), (59, 82, 139), (33, 145, 140), (94, 201, 98), (253, 231, 37)])
_GLYPHS = {Mark.NO_SIGNAL: "−", Mark.OVERFLOW: "▲"}
_WIDE_RANGE = 200
_CELL_FOR_GLYPHS, _CELL_FOR_NUMBERS = 9, 24


def needs_log_scale(values: Collection[float]) -> bool:
    return bool(values) and 0 < min(values) < max(values) / _WIDE_RANGE


class Shading:
    """An early Ct is a strong signal, so it is bright."""

    def __init__(self, series: Series, plate: int) -> None:
        readings = {place: value for place, value in series.readings.items() if place.plate == plate}
        self.marks = {place: value for place, value in readings.items() if isinstance(value, Mark)}
        self.numbers = {place: value for place, value in readings.items() if not isinstance(value, Mark)}
        values = np.array([*self.numbers.values()] or [0.0])
        self.ends = (values.max(), values.min()) if series.is_ct else (values.min(), values.max())
        scale = np.log if not series.is_ct and needs_log_scale(self.numbers.values()) else np.asarray
        weakest, strongest = scale(self.ends)
        shares = (scale(values) - weakest) / ((strongest - weakest) or 1)
        self.shares = dict(zip(self.numbers, shares.tolist(), strict=False))
        self.shares |= {place: 1.0 for place, mark in self.marks.items() if mark is Mark.OVERFLOW}

    def image(self, shape: Shape, faded: Collection[Place] = ()) -> QImage:
        """A pixel for each well."""
        pixels = np.empty((*shape, 4), np.uint8)
        pixels[:] = _rgba(colours().base)
        if self.shares:
            _, rows, columns = zip(*self.shares, strict=True)
            steps = np.linspace(0, 1, len(_RAMP))
            for band in range(3):
                pixels[rows, columns, band] = np.interp([*self.shares.values()], steps, _RAMP[:, band])
        for place, mark in self.marks.items():
            if mark is Mark.NO_SIGNAL:
                pixels[place.row, place.column] = _rgba(colours().quiet_well)
        for place in faded:
            pixels[place.row, place.column, 3] = 80
        return QImage(pixels.tobytes(), shape.columns, shape.rows, QImage.Format.Format_RGBA8888).copy()


class HeatMap(SmallPlate):
    room_below = 22

    def __init__(self) -> None:
        super().__init__("Heat map of the readings")
        self.series = Series("", False, {})
        self._shading = Shading(self.series, 0)
        self.title = ""
        self._faded: set[Place] = set()
        self._picked: Collection[Place] = ()

    def show_series(self, series: Series, shape: Shape, plate: int, in_use: Collection[Place]) -> None:
        """Readings in wells that are not `in_use` are faded."""
        self.series, self.shape, self.plate = series, shape, plate
        self._shading = Shading(series, plate)
        self._faded = {place for place in series.readings if place.plate == plate and place not in in_use}
        self.update()

    def outline(self, picked: Collection[Place]) -> None:
        self._picked = picked
        self.update()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (place := self.place_at(QPointF(event.pos()))):
            reading = show_reading(self.series.readings.get(place), self.series.is_ct)
            QToolTip.showText(event.globalPos(), f"<nobr>{place.well}: {escape(reading)}</nobr>", self)
            return True
        return super().event(event)

    def paint_wells(self, painter: QPainter) -> None:
        theme, wells, cell = colours(), self.wells_rect, self.cell
        painter.fillRect(wells, QColor(theme.base))
        painter.drawImage(wells, self._shading.image(self.shape, self._faded))
        if cell >= _CELL_FOR_GLYPHS:
            painter.setPen(QColor(theme.window))
            for x in (wells.left() + column * cell for column in range(1, self.shape.columns)):
                painter.drawLine(QPointF(x, wells.top()), QPointF(x, wells.bottom()))
            for y in (wells.top() + row * cell for row in range(1, self.shape.rows)):
                painter.drawLine(QPointF(wells.left(), y), QPointF(wells.right(), y))
            self._paint_texts(painter)
        painter.setPen(QColor(theme.outline))
        painter.drawRect(wells)
        painter.setPen(QPen(QColor(theme.text), 2))
        painter.drawRects([self.rect_of(place) for place in self._picked if place.plate == self.plate])
        if self._shading.numbers:
            self._paint_scale(painter, wells)

    def _paint_texts(self, painter: QPainter) -> None:
        shading = self._shading
        texts = {place: _GLYPHS[mark] for place, mark in shading.marks.items() if mark in _GLYPHS}
        if self.cell >= _CELL_FOR_NUMBERS:
            texts |= {place: _short(value) for place, value in shading.numbers.items()}
        font = painter.font()
        font.setPixelSize(int(min(12, max(9, self.cell / 3))))
        painter.setFont(font)
        for place, text in texts.items():
            share = None if place in self._faded else shading.shares.get(place)
            painter.setPen(QColor(colours().text if share is None else "black" if share > 0.5 else "white"))
            painter.drawText(self.rect_of(place), Qt.AlignmentFlag.AlignCenter, text)

    def _paint_scale(self, painter: QPainter, wells: QRectF) -> None:
        line = QRectF(wells.left(), wells.bottom() + 4, wells.width(), self.room_below - 6)
        ends = [f"Ct {end:.1f}" if self.series.is_ct else show_number(end) for end in self._shading.ends]
        ends[0] = f"{self.title}   {ends[0]}".strip()
        left, right = (painter.fontMetrics().horizontalAdvance(text) + 6 for text in ends)
        bar = line.adjusted(left, 4, -right, -4)
        ramp = QLinearGradient(bar.topLeft(), bar.topRight())
        for step, colour in enumerate(_RAMP.tolist()):
            ramp.setColorAt(step / (len(_RAMP) - 1), QColor(*colour))
        painter.fillRect(bar, ramp)
        painter.setPen(QColor(colours().faint))
        for text, side in zip(ends, (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight), strict=True):
            painter.drawText(line, side | Qt.AlignmentFlag.AlignVCenter, text)


def _rgba(colour: str) -> list[int]:
    return [*bytes.fromhex(colour.lstrip("#")), 255]


def _short(value: float) -> str:
    for size, suffix in ((999_500, "M"), (9_999.5, "k")):
        if abs(value) >= size:
            return f"{value / (1e6 if suffix == 'M' else 1e3):.3g}{suffix}"
    return f"{value:.0f}" if abs(value) >= 100 else f"{value:.1f}" if abs(value) >= 10 else f"{value:.2f}"
