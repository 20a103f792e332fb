"""The dialogs. Each one asks something; problems show in place instead."""

from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QFileDialog, QInputDialog, QMessageBox, QWidget

RUNS = "GTI Bench runs (*.gti)"
TABLES = "Tables (*.csv *.tsv *.txt)"
TABLES_AND_WORKBOOKS = "Tables and workbooks (*.csv *.tsv *.txt *.asc *.dat *.xlsx *.xlsm *.xls)"


class Questions:
    def __init__(self, parent: QWidget, settings: QSettings) -> None:
        self._parent, self._settings = parent, settings

    def choose(self, question: str, *answers: str) -> str | None:
        """One of `answers`, or None for Cancel, which is the default."""
        box = QMessageBox(QMessageBox.Icon.Question, "GTI Bench", "", parent=self._parent)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(question)
        buttons = {box.addButton(answer, QMessageBox.ButtonRole.AcceptRole): answer for answer in answers}
        box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
        box.exec()
        box.deleteLater()
        return next((answer for button, answer in buttons.items() if button is box.clickedButton()), None)

    def name(self, question: str, suggestion: str) -> str:
        """Empty for Cancel."""
        text, is_given = QInputDialog.getText(self._parent, "GTI Bench", question, text=suggestion)
        return " ".join(text.split()) if is_given else ""

    def file_to_open(self, title: str, kind: str) -> Path | None:
        name, _ = QFileDialog.getOpenFileName(
            self._parent, title, str(self._folder), f"{kind};;All files (*)"
        )
        return self._remembered(name)

    def folder_to_open(self, title: str) -> Path | None:
        name = QFileDialog.getExistingDirectory(self._parent, title, str(self._folder))
        return Path(name) if name else None

    def files_to_open(self, title: str, kind: str) -> list[Path]:
        names, _ = QFileDialog.getOpenFileNames(
            self._parent, title, str(self._folder), f"{kind};;All files (*)"
        )
        return [path for name in names if (path := self._remembered(name))]

    def file_to_write(self, title: str, kind: str, suggestion: str) -> Path | None:
        name, _ = QFileDialog.getSaveFileName(self._parent, title, str(self._folder / suggestion), kind)
        path, suffix = self._remembered(name), Path(suggestion).suffix
        if (
            path is None
            or path.suffix.lower() in (suffix, ".gti", ".txt")
            or f"(*{path.suffix.lower()})" in kind
        ):
            return path
        path = path.with_name(path.name + suffix)  # the dialog asked only about the name without it
        return (
            path if not path.exists() or self.choose(f"{path.name} exists. Replace it?", "Replace") else None
        )

    @property
    def _folder(self) -> Path:
        return Path(str(self._settings.value("folder", "")))

    def _remembered(self, name: str) -> Path | None:
        if not name:
            return None
        self._settings.setValue("folder", str(Path(name).parent))
        return Path(name)
