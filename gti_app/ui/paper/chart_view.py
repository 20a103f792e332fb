"""Shows a chart as a grid with a cursor, which works alike by mouse and by keyboard."""

from functools import cache
from itertools import accumulate, pairwise
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPen, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from gti_app.bench.paper.charts import Chart, ChartCell, Tone
from gti_app.ui.widgets.parts import label
from gti_app.ui.widgets.tables import ROOT, Index, ItemRole
from gti_app.ui.widgets.theme import BLUE, VERMILION, YELLOW, colours

_PROSE = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap


class _ChartModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.chart = Chart("", [], [], lambda _: [])

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.chart.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.chart.columns)

    def data(self, index: Index, role: int = ItemRole.TEXT) -> Any:
        return self.chart.cells(index.row())[index.column()].text if role == ItemRole.TEXT else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = ItemRole.TEXT) -> Any:
        if role != ItemRole.TEXT:
            return None
        is_row = orientation is Qt.Orientation.Vertical
        return self.chart.rows[section] if is_row else self.chart.columns[section][0]


class _CellPainter(QStyledItemDelegate):
    def __init__(self, view: "ChartView") -> None:
        super().__init__(view)
        self._view = view

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        view, theme = self._view, colours()
        cell, area = view.cell(index.row(), index.column()), view.visualRect(index)
        is_picked = view.marks_its_row and index.row() == view.currentIndex().row()
        fill, ink = {
            Tone.MEMBER: (theme.faint, theme.base),
            Tone.POSITIVE: (VERMILION, "white"),
            Tone.INHIBITOR: (BLUE, "white"),
            Tone.WRONG: (YELLOW, "black"),
            Tone.FAULT: (theme.caution, theme.text),
        }.get(cell.tone, (theme.information if is_picked else theme.base, theme.text))
        painter.fillRect(area, QColor(theme.window))
        painter.fillRect(area.adjusted(0, 0, -1, -1), QColor(fill))
        painter.setPen(QColor(ink))
        if cell.tone in (Tone.PROSE, Tone.FAULT):
            painter.drawText(area.adjusted(5, 0, -3, 0), _PROSE, cell.text)
        else:
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter, cell.text)
        if index == view.currentIndex() and (view.hasFocus() or is_picked):
            painter.setPen(QPen(QColor(theme.text), 2))
            painter.drawRect(area.adjusted(1, 1, -2, -2))


class ChartView(QTableView):
    """Its owner places `caption`. With `is_whole` it is just tall enough to need no scrolling."""

    struck = Signal(int, int)  # a row and a column: by a click, Space or Enter
    picked = Signal(int, int)
    typed = Signal(int, str)  # a column, and the key's text

    def __init__(
        self, name: str, *, lines: float = 1, is_whole: bool = False, marks_its_row: bool = False
    ) -> None:
        super().__init__(showGrid=False)
        self.setAccessibleName(name)
        self.caption, self.marks_its_row, self._is_whole = label(bold=True), marks_its_row, is_whole
        self._model = _ChartModel(self)
        self.setModel(self._model)
        self.setItemDelegate(_CellPainter(self))
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setMinimumSectionSize(1)
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
            header.setSectionsClickable(False)
        self._line = self.fontMetrics().height()
        self.verticalHeader().setDefaultSectionSize(round(lines * self._line) + 3)
        self.pressed.connect(lambda index: self.struck.emit(index.row(), index.column()))

    @property
    def chart(self) -> Chart:
        return self._model.chart

    def cell(self, row: int, column: int) -> ChartCell:
        return self.chart.cells(row)[column]

    def show_chart(self, chart: Chart) -> None:
        """The cursor stays on its row, if that is still there."""
        cursor, scrolled = self.currentIndex(), self.verticalScrollBar().value()
        name = self.chart.rows[cursor.row()] if cursor.isValid() else None
        self._model.beginResetModel()
        self._model.chart = chart._replace(cells=cache(chart.cells))
        self._model.endResetModel()
        self.caption.setText(chart.caption)
        self.updateGeometries()
        self.verticalScrollBar().setValue(scrolled)
        if name in chart.rows:
            self.setCurrentIndex(self._model.index(chart.rows.index(name), cursor.column()))
        if self._is_whole:
            inside = self.horizontalHeader().sizeHint().height() + self.verticalHeader().length()
            self.setFixedHeight(inside + 2 * self.frameWidth())
        # Below a line's height for each share, two digits no longer fit.
        least = sum(share for _, share in chart.columns) * self._line
        self.setMinimumWidth(round(least) + self.verticalHeader().sizeHint().width())
        self._spread_columns()

    def pick(self, row: int, column: int) -> None:
        if (index := self._model.index(row, column)) != self.currentIndex():
            self.setCurrentIndex(index)
            self.scrollTo(index, QTableView.ScrollHint.PositionAtCenter)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.viewport().update()
        if current.isValid():
            self.picked.emit(current.row(), current.column())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        cursor = self.currentIndex()
        if cursor.isValid() and event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.struck.emit(cursor.row(), cursor.column())
        else:
            super().keyPressEvent(event)

    def keyboardSearch(self, text: str) -> None:
        if self.currentIndex().isValid():
            self.typed.emit(self.currentIndex().column(), text)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Two quick clicks make an inhibitor, as two slow ones do."""
        self.mousePressEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.scrollTo(self.currentIndex(), QTableView.ScrollHint.PositionAtCenter)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._spread_columns()

    def _spread_columns(self) -> None:
        edges = list(accumulate((share for _, share in self.chart.columns), initial=0.0))
        unit = self.viewport().width() / (edges[-1] or 1)
        for column, (left, right) in enumerate(pairwise(edges)):
            self.setColumnWidth(column, round(right * unit) - round(left * unit))
