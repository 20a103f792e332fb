"""The strip above the plates or the matrix while they are edited: the rules, and what the last edit did."""

from functools import partial
from html import escape

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from gti_app.bench.editing.mending import describe_lookalikes
from gti_app.bench.editing.rules import describe_rule
from gti_app.bench.editing.words import edit_warnings
from gti_app.model.editing.rules import Keep
from gti_app.ui.editing.editor import Editor
from gti_app.ui.widgets.parts import STRETCH, ProgressStrip, announce, button, column, label, row, tint
from gti_app.ui.widgets.theme import colours

_RULES = {
    Keep.APART: ("Keep apart", "No two of the picked samples share a pool"),
    Keep.TOGETHER: ("Keep together", "One pool holds all the picked samples"),
    Keep.ALONE: ("Test alone", "Each picked sample gets wells of its own"),
}
_LOCKED = "These pools may already be pipetted. Record what went astray as a slip, under Pipette."


def edit_switch(editor: Editor) -> QPushButton:
    def follow() -> None:
        with QSignalBlocker(switch):
            switch.setChecked(editor.is_on)
        switch.setText("Stop editing" if editor.is_on else "Edit by hand")

    switch = QPushButton("Edit by hand")
    switch.setToolTip("Change which sample goes into which well (Ctrl+E)")
    switch.setCheckable(True)
    switch.toggled.connect(editor.switch)
    editor.changed.connect(follow)
    return switch


class EditBar(QWidget):
    def __init__(self, editor: Editor, hint: str) -> None:
        super().__init__()
        self._editor, self._hint, self._is_warning = editor, hint, False
        self.rule_buttons = {
            keep: button(text, partial(editor.keep, keep), tip) for keep, (text, tip) in _RULES.items()
        }
        self.rules_button, self._rules = QPushButton(), QMenu(self)
        self.rules_button.setMenu(self._rules)
        self._rules.aboutToShow.connect(self._list_rules)
        self.empty_button = button("Empty the plate", editor.empty, "Take every sample out of every pool")
        self.repair_button = button("Repair", editor.repair, "Bring back the guarantee with few changes")
        self.message = label()
        self.message.setAlignment(Qt.AlignmentFlag.AlignTop)
        # A message of another height would move the wells from under the mouse.
        self.message.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 2)
        tools = row(
            *self.rule_buttons.values(), self.rules_button, STRETCH, self.empty_button, self.repair_button
        )
        for tool in (*self.rule_buttons.values(), self.empty_button, self.repair_button):
            tool.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keyboard with the plates
        verdict = row(ProgressStrip(editor.working, editor.working.cancel))
        verdict.insertWidget(0, self.message, 1)
        self.setLayout(column(tools, verdict, margin=6))
        editor.changed.connect(self._refresh)
        editor.document.selection.picked_changed.connect(self._enable)
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        tint(self, colours().caution if self._is_warning else colours().information)

    def _refresh(self) -> None:
        editor, document, run = self._editor, self._editor.document, self._editor.document.run
        self.setVisible(editor.is_on)
        if not editor.is_on:
            return
        troubles = list(filter(None, [describe_lookalikes(run, editor.lookalikes), *edit_warnings(run)]))
        may_be_pipetted = document.is_locked and not (
            run.has_bench_work or run.has_results or run.plan.is_imported
        )
        lead = editor.news or (_LOCKED if may_be_pipetted else self._hint)
        if (text := " ".join([lead, *troubles])) != self.message.text() and self.isVisible():
            announce(self, text)
        self.message.setText(text)
        self.message.setToolTip(f"<qt>{escape(text)}</qt>")
        self._is_warning = bool(troubles or (editor.news and editor.is_news_bad))
        self.rules_button.setText(f"Rules ({len(run.pool_rules)})")
        self.rules_button.setEnabled(bool(run.pool_rules))
        self.repair_button.setVisible(bool(run.assay.bounds))
        self.repair_button.setEnabled(editor.can_repair)
        self._enable()
        self.update()

    def _enable(self) -> None:
        for keep, tool in self.rule_buttons.items():
            tool.setEnabled(len(self._editor.samples) >= keep.fewest_samples)

    def _list_rules(self) -> None:
        self._rules.clear()
        for rule in self._editor.document.run.pool_rules:
            entry = self._rules.addAction(f"Drop “{describe_rule(rule)}”".replace("&", "&&"))
            entry.triggered.connect(lambda _=False, rule=rule: self._editor.drop(rule))
