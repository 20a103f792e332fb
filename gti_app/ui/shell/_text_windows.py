"""Windows that only show text: the guide, and the run's record of changes."""

from PySide6.QtCore import QSize, QUrl
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QTextBrowser, QWidget

from gti_app._resources import resource
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.parts import column
from gti_app.ui.widgets.scrolling import fit_to_screen


class _ReadingWindow(QDialog):
    def __init__(self, parent: QWidget, title: str, text: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        text.setAccessibleName(title)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(text, buttons, margin=8))
        fit_to_screen(self, QSize(800, 640))

    def present(self) -> None:
        self.show()
        self.raise_()
        self.activateWindow()


class Guide(_ReadingWindow):
    def __init__(self, parent: QWidget) -> None:
        self.text = QTextBrowser()
        super().__init__(parent, "GTI Bench guide", self.text)
        self.text.setSource(QUrl.fromLocalFile(resource("guide/guide.md")))
        self.text.document().setDocumentMargin(14)


class RecordOfChanges(_ReadingWindow):
    def __init__(self, parent: QWidget, document: Document) -> None:
        self.text = QPlainTextEdit(
            readOnly=True, placeholderText="No result, cut-off or bound has changed yet."
        )
        super().__init__(parent, "Record of changes, newest first", self.text)
        self._document = document
        document.changed.connect(self._refresh)

    def present(self) -> None:
        super().present()
        self._refresh()

    def _refresh(self) -> None:
        if self.isVisible():
            changes = reversed(self._document.run.record)
            self.text.setPlainText(
                "\n\n".join(f"{time:%Y-%m-%d %H:%M:%S %z}\n{text}" for time, text in changes)
            )
