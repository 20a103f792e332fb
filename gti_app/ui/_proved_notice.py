"""Tells an imported design which bounds it is guaranteed for."""

from functools import partial

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from gti_app.bench._proved_bounds import describe_proved, proved_bounds
from gti_app.bench._run import IMPORTED
from gti_app.model import Design
from gti_app.ui._document import Document
from gti_app.ui._tasks import Task
from gti_app.ui._widgets import Notice, column


class ProvedNotice(QWidget):
    """Works only while it is visible, and takes no room for the app's own designs."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._task = document, Task(document)
        self._subject: tuple[Design, bool] | None = None
        self.notice = Notice(wide=True)
        self.setLayout(column(self.notice))
        document.changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def hideEvent(self, event: QHideEvent) -> None:
        if self._task.busy:
            self._task.cancel()
            self._subject = None

    def _follow(self) -> None:
        run = self._document.run
        is_imported = run.scheme == IMPORTED and not self._document.awaits_design
        subject = (run.design, run.internal_control) if is_imported else None
        if not self.isVisible() or (subject and subject == self._subject):
            return
        self._subject = subject
        self._task.cancel()
        self.notice.say("Finding what this design guarantees…" if subject else "", problem=False)
        if subject:
            self._task.start(
                partial(proved_bounds, run),
                lambda proved: self.notice.say(describe_proved(run, proved), problem=not proved),
                self.notice.say,
            )
