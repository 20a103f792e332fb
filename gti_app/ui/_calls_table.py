"""A sortable table of calls that follows the shared selection."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QItemSelection, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from gti_app.bench._run import Run
from gti_app.bench._words import CALL_NAMES
from gti_app.files._calls import call_rows
from gti_app.files._table import table_text
from gti_app.model import Call, Decoding
from gti_app.ui._document import Document
from gti_app.ui._selection import Kind
from gti_app.ui._well_art import CALL_LOOKS, well_pixmap

Index = QModelIndex | QPersistentModelIndex
SAMPLE, WELL, CALL = range(3)
_TITLES = ("Sample", "Well", "Call")
_ROOT = QModelIndex()
_URGENCY = {call: rank for rank, call in enumerate(Call)}


class CallsModel(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.samples: list[int] = []
        self._answer: tuple[Run, Decoding] | None = None
        self._sorting = (CALL, Qt.SortOrder.AscendingOrder)
        self._pixel_ratio = parent.devicePixelRatioF

    def show(self, answer: tuple[Run, Decoding] | None, samples: Sequence[int]) -> None:
        self.beginResetModel()
        self._answer = answer
        column, order = self._sorting
        self.samples = (
            sorted(samples, key=_sort_key(*answer, column), reverse=order is Qt.SortOrder.DescendingOrder)
            if answer
            else []
        )
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = (column, order)
        self.show(self._answer, sorted(self.samples))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.samples)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(_TITLES)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        is_title = role == Qt.ItemDataRole.DisplayRole and orientation is Qt.Orientation.Horizontal
        return _TITLES[section] if is_title else None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if self._answer is None or role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.DecorationRole):
            return None
        run, decoding = self._answer
        sample = self.samples[index.row()]
        call = decoding.calls[sample]
        if role == Qt.ItemDataRole.DisplayRole:
            return (run.samples.names[sample], run.samples.address(sample), CALL_NAMES[call])[index.column()]
        return well_pixmap(CALL_LOOKS[call], 16, self._pixel_ratio()) if index.column() == CALL else None


class CallsTable(QTableView):
    def __init__(self, document: Document, listed: Callable[[Decoding], Sequence[int]]) -> None:
        super().__init__()
        self._document, self._listed = document, listed
        self._following = False
        self.calls = CallsModel(self)
        self.setModel(self.calls)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSectionResizeMode(SAMPLE, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(WELL, self.fontMetrics().horizontalAdvance("10:AF48") + 14)
        header.resizeSection(CALL, self.fontMetrics().horizontalAdvance(CALL_NAMES[Call.UNDETERMINED]) + 34)
        header.setSortIndicator(CALL, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.calls.modelReset.connect(self._follow_pick)
        document.answered.connect(self._refresh)
        document.selection.picked_changed.connect(self._follow_pick)
        self._refresh()

    def copy(self) -> None:
        """Every row, in the order shown."""
        if decoding := self._document.decoding:
            rows = call_rows(self._document.run, decoding, self.calls.samples)
            QGuiApplication.clipboard().setText(table_text(rows, "\t"))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if not self._following and not selected.isEmpty():
            self._document.selection.pick(Kind.SAMPLE, [self.calls.samples[selected.first().top()]])

    def _refresh(self) -> None:
        decoding = self._document.decoding
        if decoding:
            self.calls.show((self._document.run, decoding), self._listed(decoding))
        else:
            self.calls.show(None, ())

    def _follow_pick(self) -> None:
        picked = self._document.selection.picked
        self._following = True
        if picked.kind is Kind.SAMPLE and picked.single is not None and picked.single in self.calls.samples:
            self.selectRow(self.calls.samples.index(picked.single))
        else:
            self.clearSelection()
        self._following = False


def _sort_key(run: Run, decoding: Decoding, column: int) -> Callable[[int], Any]:
    if column == CALL:
        return lambda sample: _URGENCY[decoding.calls[sample]]
    if column == WELL or run.samples.is_numbered:
        return run.samples.places.__getitem__
    # S2 comes before S10.
    return lambda sample: re.sub(
        "[0-9]+", lambda digits: digits[0].zfill(20), run.samples.names[sample].casefold()
    )
