"""The Read tab: the outcome grid and its tools."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from gti_app.bench._words import RESULT_NAMES
from gti_app.model import Result
from gti_app.ui._document import Document
from gti_app.ui._file_commands import FileCommands
from gti_app.ui._outcome_grid import OutcomeGrid
from gti_app.ui._well_art import RESULT_LOOKS, Look
from gti_app.ui._widgets import STRETCH, Legend, Notice, button, column, label, row

_BUTTONS = {
    Result.POSITIVE: ("+ Positive", "+, P or 1"),
    Result.NEGATIVE: ("− Negative", "-, N or 0"),
    Result.INHIBITED: ("× Inhibited", "X"),
    Result.UNREAD: ("Unread", "Delete"),
}


class ReadPage(QWidget):
    def __init__(self, document: Document, files: FileCommands) -> None:
        super().__init__()
        self._document = document
        self.grid = OutcomeGrid(document)
        self.notice = Notice(wide=True)
        self.mark_buttons = {
            result: button(text, partial(self.grid.mark, result), f"Mark the picked wells. Keys: {keys}")
            for result, (text, keys) in _BUTTONS.items()
        }
        self.rest_button = button("Mark the rest negative", self.grid.mark_rest_negative, "Every unread well")
        self._import_button = button("Import…", files.import_results)
        tools = [*self.mark_buttons.values(), STRETCH, self.rest_button, self._import_button]
        for tool in filter(None, tools):
            tool.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keyboard with the grid
        self._legend = Legend()
        self._count = label(wrap=False, bold=True)
        hint = label(
            "Click or drag to pick wells, then type + or −. Double-click changes a well. "
            "You can also paste from a spreadsheet.",
            faint=True,
        )
        footer = row(self._legend, STRETCH, self._count)
        self.setLayout(column(row(*tools), self.grid, self.notice, footer, hint, margin=8))
        self.setFocusProxy(self.grid)
        self.grid.cautioned.connect(lambda problem: self.notice.say(problem, "Dismiss"))
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        run = self._document.run
        unread = run.results.count(Result.UNREAD)
        self.notice.hide()
        self.mark_buttons[Result.INHIBITED].setVisible(run.internal_control)
        self._import_button.setEnabled(not self._document.is_practice)
        self.rest_button.setEnabled(unread > 0)
        self._count.setText(f"{len(run.pools) - unread:,} of {len(run.pools):,} read")
        looks = {RESULT_LOOKS[result]: RESULT_NAMES[result] for result in self.grid.possible_results}
        self._legend.explain({**looks, Look.SUSPECT: "reads wrong", Look.VACANT: "no pool"})
