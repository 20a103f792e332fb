"""The windows that only show text: the guide, the record, and what the app is."""

import sys
from pathlib import Path

from PySide6.QtCore import QSize, QUrl
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMessageBox, QPlainTextEdit, QTextBrowser, QWidget

from gti_app import __version__
from gti_app._resources import resource
from gti_app.bench.words import RESEARCH_USE
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.fitting import fit_to_screen
from gti_app.ui.widgets.parts import column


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


TITLE = "GTI Bench"


def show_about(parent: QWidget) -> None:
    paragraphs = [
        f"{TITLE} {__version__}\nPooled testing with inhibitors.",
        RESEARCH_USE,
        "It implements “Sublinear decoding schemes for non-adaptive group testing with inhibitors”, "
        "by Bui, Kuribayashi, Kojima and Echizen.",
        "MIT licence. It uses Qt and PySide6 under the GNU LGPL 3, and makes no network connection.",
    ]
    if bundle := getattr(sys, "_MEIPASS", None):
        paragraphs.append(f"The licences of everything bundled are in {Path(bundle, 'licences')}.")
    QMessageBox.about(parent, f"About {TITLE}", "\n\n".join(paragraphs))
