"""A small table of ready-made text, whose rows can be picked and copied."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from gti_app.files.tables.table import table_text
from gti_app.ui.widgets.tables import ROOT, Index, ItemRole, RowTable, TitledModel

_MARGINS = 7  # pixels around a cell's text, as Qt allows


class _Figures(TitledModel):
    def __init__(self, parent: QTableView, titles: Sequence[str], tips: Mapping[str, str]) -> None:
        super().__init__(parent, titles, tips)
        self.rows: Sequence[Sequence[str]] = ()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def data(self, index: Index, role: int = ItemRole.TEXT) -> Any:
        if role == ItemRole.ALIGNMENT:
            return Qt.AlignmentFlag.AlignCenter
        return self.rows[index.row()][index.column()] if role == ItemRole.TEXT else None


class FiguresTable(RowTable):
    def __init__(self, name: str, titles: Sequence[str], tips: Mapping[str, str]) -> None:
        super().__init__(name, padding=4)
        self.setAlternatingRowColors(True)
        self._figures = _Figures(self, titles, tips)
        self.setModel(self._figures)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    @property
    def rows(self) -> Sequence[Sequence[str]]:
        return self._figures.rows

    def show_titles(self, titles: Sequence[str]) -> None:
        self._figures.titles = titles
        self.show_rows(())

    def show_rows(self, rows: Sequence[Sequence[str]]) -> None:
        self._figures.beginResetModel()
        self._figures.rows = rows
        self._figures.endResetModel()
        self._spread_columns()

    def height_for(self, rows: int) -> int:
        header = self.horizontalHeader().sizeHint().height()
        return header + rows * self.verticalHeader().defaultSectionSize() + 2 * self.frameWidth()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            QGuiApplication.clipboard().setText(table_text([self._figures.titles, *self.rows], "\t"))
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._spread_columns()

    def _spread_columns(self) -> None:
        """Each column gets what its text needs, and an equal part of the room left over."""
        header = self.horizontalHeader()
        needed = [header.sectionSizeHint(i) for i in range(header.count())]
        # Qt's own hint would ask the model a dozen questions for each cell.
        width_of = self.fontMetrics().horizontalAdvance
        for column, cells in enumerate(zip(*self.rows, strict=True)):
            needed[column] = max(needed[column], max(map(width_of, set(cells))) + _MARGINS)
        spare = max(0, self.viewport().width() - sum(needed))
        for column, width in enumerate(needed):
            header.resizeSection(column, width + (spare + column) // len(needed))
