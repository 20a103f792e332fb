"""Why the picked sample got its call, or what the picked well holds."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFont, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit

from gti_app.bench.answers.chance_words import describe_pool
from gti_app.bench.answers.evidence import pool_evidence, sample_evidence
from gti_app.ui.state.document import Document
from gti_app.ui.state.estimator import Estimator
from gti_app.ui.state.selection import Picked


class EvidenceBox(QPlainTextEdit):
    def __init__(self, document: Document, estimator: Estimator) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self._document, self._estimator = document, estimator
        self.setPlaceholderText("Pick a sample or a well to see the evidence.")
        self.setAccessibleName("Evidence")
        flags = Qt.TextInteractionFlag
        self.setTextInteractionFlags(flags.TextSelectableByMouse | flags.TextSelectableByKeyboard)
        self.setMinimumHeight(self._height_of(3))
        self.setMaximumHeight(self._height_of(10))
        estimator.changed.connect(self._refresh)  # also after every decoding
        document.selection.picked_changed.connect(self._refresh)

    def sizeHint(self) -> QSize:
        return QSize(200, self._height_of(7))

    def _height_of(self, lines: int) -> int:
        return lines * self.fontMetrics().lineSpacing() + 10

    def _refresh(self) -> None:
        document, picked, answer = self._document, self._document.selection.picked, self._estimator.answer
        self.clear()
        if picked.single is None or document.awaits_design:
            return
        if picked.kind is Picked.SAMPLE:
            title, *lines = sample_evidence(document.run, document.calls, picked.single)
            chances = answer.describe_chances(picked.single) if answer else ""
        else:
            title, *lines = pool_evidence(document.run, document.calls, picked.single)
            estimate = self._estimator.chances
            chances = describe_pool(estimate, picked.single) if estimate else ""
        bold = QTextCharFormat()
        bold.setFontWeight(QFont.Weight.Bold)
        cursor = QTextCursor(self.document())
        cursor.insertText(title, bold)
        cursor.insertText("".join(f"\n{line}" for line in [chances, *lines] if line), QTextCharFormat())
        self.moveCursor(QTextCursor.MoveOperation.Start)
