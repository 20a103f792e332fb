"""What a plan will take, or why there is none, kept up to date as a dialog's fields change."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea

from gti_app._errors import InputError
from gti_app.bench.pipetting.cautions import cautions_of
from gti_app.bench.pipetting.summary import describe_plan
from gti_app.bench.pipetting.transfers import TransferPlan
from gti_app.ui.pipetting._dialog import Dialog
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.parts import STRETCH, Notice, column, holding, label


class TransfersPreview:
    """The dialog's action is possible only while the plan is, or will be."""

    def __init__(self, dialog: Dialog, document: Document) -> None:
        self._dialog, self._task = dialog, Task(document)
        self.summary = label()
        self.summary.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.summary.setContentsMargins(0, 8, 0, 0)
        self._cautions = Notice()
        self.area = QScrollArea(widgetResizable=True)
        self.area.setFrameShape(QScrollArea.Shape.NoFrame)
        self.area.setWidget(holding(column(self.summary, self._cautions, STRETCH)))
        dialog.finished.connect(self._task.cancel)

    def follow(self, prepare: Callable[[], Callable[[], TransferPlan] | None]) -> None:
        """`prepare` reads the fields, and returns the work that makes the plan, or None if none is needed."""
        self._task.cancel()
        try:
            work = prepare()
        except InputError as error:
            self._refuse(str(error))
            return
        if work is None:
            self._show([], [])
        else:
            self._dialog.action_button.setEnabled(False)
            self._task.start(
                lambda progress: _in_words(work()), lambda words: self._show(*words), self._refuse
            )

    def announce(self, text: str) -> None:
        """In place of a plan."""
        self._task.cancel()
        self._show([text], [])

    def _show(self, lines: list[str], cautions: list[str]) -> None:
        self.summary.setText("\n".join(lines))
        self._cautions.say("\n".join(cautions))
        self._dialog.problem.hide()
        self._dialog.action_button.setEnabled(True)

    def _refuse(self, problem: str) -> None:
        self.summary.clear()
        self._cautions.hide()
        self._dialog.refuse(problem)
        self._dialog.action_button.setEnabled(False)


def _in_words(plan: TransferPlan) -> tuple[list[str], list[str]]:
    return describe_plan(plan), cautions_of(plan)
