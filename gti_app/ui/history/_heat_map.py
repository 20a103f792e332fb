"""Subjects by hits, as a table whose cells are shaded by their signal."""

from typing import Any

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QHeaderView, QTableView

from gti_app.bench.answers.answer import Reported
from gti_app.bench.history.subjects import LEADING, SubjectTable
from gti_app.ui.widgets.tables import ROOT, Index, ItemRole, RowTable, TitledModel
from gti_app.ui.widgets.theme import VERMILION, colours

_MARGIN = 8
_LONGEST_TITLE, _WIDEST = 190, 330  # pixels
_DARK_FROM = 0.8  # of the heat: white text reads better there


class _Cells(TitledModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent, LEADING, {})
        self.table = SubjectTable(())
        self.rows = self.table.results.rows

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = ItemRole.TEXT) -> Any:
        if orientation is Qt.Orientation.Vertical and role == ItemRole.TEXT:
            return self.rows[section][0]
        return super().headerData(section, orientation, role)

    def data(self, index: Index, role: int = ItemRole.TEXT) -> Any:
        row, hit = index.row(), index.column() - len(LEADING)
        if role == ItemRole.SPOKEN or (hit < 0 and role == ItemRole.TEXT):
            return self.rows[row][index.column()]
        if hit < 0:
            return None
        cell = self.table.cells[row][hit]
        heat = self.table.heat(cell)
        if role == ItemRole.TINT and heat:
            shade = QColor(VERMILION)
            shade.setAlphaF(heat)
            return shade
        if role == ItemRole.TINT and cell.result is not Reported.NOT_DETECTED:
            return QColor(colours().caution)
        if role == ItemRole.INK and heat > _DARK_FROM:
            return QColor("white")
        if role == ItemRole.ALIGNMENT:
            return Qt.AlignmentFlag.AlignCenter
        return cell.text if role == ItemRole.TEXT else None


class _Header(QHeaderView):
    """A peptide's name is far longer than its column is wide, so it stands upright."""

    def __init__(self, cells: _Cells) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._cells = cells
        self.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom)

    def sizeHint(self) -> QSize:
        longest = max(map(self.fontMetrics().horizontalAdvance, self._cells.table.hits), default=0)
        return QSize(0, max(min(longest, _LONGEST_TITLE), self.fontMetrics().height()) + 2 * _MARGIN)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        if section < len(LEADING):
            super().paintSection(painter, rect, section)
            return
        title = self.fontMetrics().elidedText(
            self._cells.titles[section], Qt.TextElideMode.ElideMiddle, _LONGEST_TITLE + _MARGIN // 2
        )
        painter.save()
        painter.fillRect(rect.adjusted(0, 0, -1, -1), self.palette().button())
        painter.setPen(self.palette().buttonText().color())
        painter.translate(rect.bottomLeft())
        painter.rotate(-90)
        painter.drawText(QRect(_MARGIN, 0, rect.height(), rect.width()), Qt.AlignmentFlag.AlignVCenter, title)
        painter.restore()


class SubjectsMap(RowTable):
    def __init__(self) -> None:
        super().__init__("Subjects by hits", padding=12)
        self.cells = _Cells(self)
        self.setHorizontalHeader(_Header(self.cells))
        self.setModel(self.cells)
        self.setShowGrid(True)
        self.verticalHeader().show()  # the subjects stay in view while the hits scroll
        self.verticalHeader().setMaximumWidth(_WIDEST)
        self.setSelectionBehavior(
            QTableView.SelectionBehavior.SelectItems
        )  # a picked row would hide its heat

    def show_table(self, table: SubjectTable) -> None:
        cells, results = self.cells, table.results
        cells.beginResetModel()
        cells.table, cells.rows, cells.titles = table, results.rows, results.columns
        cells.endResetModel()
        width_of = self.fontMetrics().horizontalAdvance
        narrow = max(map(width_of, {"000", *(cell.text for row in table.cells for cell in row)}))
        for column, title in enumerate(results.columns):
            texts = [title, *(row[column] for row in results.rows)]
            width = min(max(map(width_of, texts)), _WIDEST) if column < len(LEADING) else narrow
            self.setColumnWidth(column, width + 2 * _MARGIN)
        self.hideColumn(0)
        self.updateGeometries()
