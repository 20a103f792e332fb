"""A sortable table of calls, with any chances beside them, that follows the shared selection."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QItemSelection, QModelIndex, QPersistentModelIndex, QRectF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence, QPainter, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from gti_app.bench.answers.answer import Answer
from gti_app.files.exports.calls import call_rows
from gti_app.files.tables.table import table_text
from gti_app.model.design import Indices
from gti_app.ui.answers._calls_model import (
    CALL,
    CHANCE_ROLE,
    FIRST_TARGET,
    INHIBITOR,
    POSITIVE,
    SAMPLE,
    WELL,
    CallsModel,
    short_name,
)
from gti_app.ui.state.document import Document
from gti_app.ui.state.estimator import Estimator
from gti_app.ui.state.selection import Picked
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.tables import RowTable
from gti_app.ui.widgets.theme import BLUE, VERMILION

_WHOLE_TARGET, _MOST_THAT_FIT = 10, 5
_WHOLE_NAME = 16  # letters; a longer name may lose its middle


class CallsTable(RowTable):
    def __init__(
        self, name: str, document: Document, estimator: Estimator, *, by_chance: bool = False
    ) -> None:
        """A table `by_chance` sorts itself by the chance of being positive as soon as there are chances."""
        super().__init__(name, padding=6)
        self._document, self._estimator, self._by_chance = document, estimator, by_chance
        self._following = False
        self._well_width, self._room_for_names = 0, 0.0
        self.copying = Task(document)
        self.calls = CallsModel(self, Task(document))
        self.setModel(self.calls)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSectionResizeMode(SAMPLE, QHeaderView.ResizeMode.Stretch)
        for column, colour in ((POSITIVE, VERMILION), (INHIBITOR, BLUE)):
            self.setItemDelegateForColumn(column, ChanceBars(colour, self))
            self.hideColumn(column)
        header.setSortIndicator(CALL, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.calls.modelReset.connect(self._follow_pick)
        document.selection.picked_changed.connect(self._follow_pick)

    def show_calls(self, answer: Answer | None, samples: Sequence[int] | Indices) -> None:
        """New calls show from the top, where the positives are, wherever the picked sample is."""
        shown = self.calls.answer
        self.calls.show(answer, samples)
        if answer:
            self._fit_columns(answer)
        if not (answer and shown and answer.calls is shown.calls):
            self.scrollToTop()

    def copy(self) -> None:
        """Every row, in the order shown."""
        if answer := self.calls.answer:
            rows = call_rows(self._document.run, answer.calls, self.calls.samples.tolist(), answer.estimate)
            put = QGuiApplication.clipboard().setText
            self.copying.start(lambda progress: table_text(progress.each(rows), "\t"), put, lambda _: None)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._make_room_for_names()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if not self._following and not selected.isEmpty():
            self._document.selection.pick(Picked.SAMPLE, [int(self.calls.samples[selected.first().top()])])

    def _fit_columns(self, answer: Answer) -> None:
        estimator, header, width = (
            self._estimator,
            self.horizontalHeader(),
            self.fontMetrics().horizontalAdvance,
        )
        is_estimating = estimator.is_on and not answer.calls.chances
        has_chances, had_chances = (
            estimator.is_on or bool(answer.calls.chances),
            not self.isColumnHidden(POSITIVE),
        )
        targets = range(FIRST_TARGET, self.calls.columnCount())
        for column in targets:
            header.resizeSection(column, max(26, width(self.calls.titles[column][:_WHOLE_TARGET]) + 10))
        # The targets' columns take the place of the call for them all, and of its chances.
        has_chances, is_estimating = has_chances and not targets, is_estimating and not targets
        self.setColumnHidden(CALL, bool(targets))
        header.setSortIndicatorShown(not targets)
        header.setMinimumSectionSize(width("M" * 5) if targets and len(targets) > _MOST_THAT_FIT else -1)
        self.setColumnHidden(POSITIVE, not has_chances)
        self.setColumnHidden(INHIBITOR, not (is_estimating and estimator.rates["inhibitor_rate"]))
        layout = answer.run.samples
        plate = max(layout.plates, key=len) + ":" if len(layout.plates) > 1 else ""
        self._well_width = width(f"{plate}H12") + 14
        header.resizeSection(WELL, self._well_width)
        self._room_for_names = width(max(layout.names, key=len)[:_WHOLE_NAME]) * 1.15 + 12  # some are bold
        header.resizeSection(
            CALL, max(width(short_name(answer.run, call)) for call in set(answer.calls.by_sample)) + 34
        )
        for column in (POSITIVE, INHIBITOR):
            header.resizeSection(column, width(self.calls.titles[POSITIVE]) + 16)
        self._make_room_for_names()
        if has_chances and not had_chances and self._by_chance:
            self.sortByColumn(POSITIVE, Qt.SortOrder.AscendingOrder)
        elif self.isColumnHidden(header.sortIndicatorSection()):
            self.sortByColumn(CALL, Qt.SortOrder.AscendingOrder)

    def _make_room_for_names(self) -> None:
        """They need it more than the wells do, which the evidence also gives."""
        taken = sum(map(self.columnWidth, range(CALL, self.calls.columnCount()))) + self._well_width
        self.setColumnHidden(WELL, self.viewport().width() - taken < self._room_for_names)

    def _follow_pick(self) -> None:
        picked = self._document.selection.picked
        is_a_sample = picked.kind is Picked.SAMPLE and picked.single is not None
        rows = np.flatnonzero(self.calls.samples == (picked.single if is_a_sample else -1))
        if not len(rows) and not self.selectionModel().hasSelection():
            return
        self._following = True
        if len(rows):
            self.selectRow(int(rows[0]))
        else:
            self.clearSelection()
        self._following = False


_WASH = 110  # light enough for the figure to stay legible in both themes


class ChanceBars(QStyledItemDelegate):
    def __init__(self, colour: str, parent: QWidget) -> None:
        super().__init__(parent)
        self._colour = QColor(colour)
        self._colour.setAlpha(_WASH)

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        bar = QRectF(option.rect.adjusted(1, 2, -1, -2))
        bar.setWidth(bar.width() * (index.data(CHANCE_ROLE) or 0))
        painter.fillRect(bar, self._colour)
        super().paint(painter, option, index)
