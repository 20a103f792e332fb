"""What every table in the window shares."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QAbstractItemView, QTableView

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()


class ItemRole:
    """Plain numbers. A repaint asks a thousand times, and Qt's own names are slow to look up."""

    TEXT, ICON = int(Qt.ItemDataRole.DisplayRole), int(Qt.ItemDataRole.DecorationRole)
    INK, TINT = int(Qt.ItemDataRole.ForegroundRole), int(Qt.ItemDataRole.BackgroundRole)
    FONT, ALIGNMENT = int(Qt.ItemDataRole.FontRole), int(Qt.ItemDataRole.TextAlignmentRole)
    TIP, SPOKEN = int(Qt.ItemDataRole.ToolTipRole), int(Qt.ItemDataRole.AccessibleDescriptionRole)


class TitledModel(QAbstractTableModel):
    """`tips` are by title."""

    def __init__(self, parent: QObject, titles: Sequence[str], tips: Mapping[str, str]) -> None:
        super().__init__(parent)
        self.titles, self._tips = titles, tips

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = ItemRole.TEXT) -> Any:
        if role not in (ItemRole.TEXT, ItemRole.TIP) or orientation is Qt.Orientation.Vertical:
            return None
        return self._tips.get(self.titles[section]) if role == ItemRole.TIP else self.titles[section]


class RowTable(QTableView):
    """One row is picked at a time, and Tab leaves the table."""

    def __init__(self, name: str, padding: int) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setAccessibleName(name)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + padding)
        self.horizontalHeader().setHighlightSections(False)
