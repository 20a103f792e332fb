"""Views that do their work, and are built, only when someone is looking."""

from collections.abc import Callable
from functools import cached_property
from typing import Generic, TypeVar

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task, take_right_of_way
from gti_app.ui.widgets.parts import column

Question = TypeVar("Question")


class FollowingView(QWidget, Generic[Question]):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.task = document, Task(document)
        self._asked: Question | None = None
        document.changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def hideEvent(self, event: QHideEvent) -> None:
        if self.task.busy:
            self.task.cancel()
            self._asked = None

    def _question(self) -> Question | None:
        """All that the answer depends on; None if there is nothing to work out."""
        raise NotImplementedError

    def _answer(self, question: Question | None) -> None:
        """Clears the old answer, and starts `task` on the new one."""
        raise NotImplementedError

    def _follow(self) -> None:
        if not self.isVisible():
            return
        question = self._question()
        if question is None or question != self._asked:
            self._asked = question
            self.task.cancel()
            take_right_of_way()
            self._answer(question)


View = TypeVar("View", bound=QWidget)


class LatePage(QWidget, Generic[View]):
    def __init__(self, document: Document, build: Callable[[], View]) -> None:
        super().__init__()
        self._build, self._task = build, Task(document)
        self._column = column()
        self.setLayout(self._column)

    @cached_property
    def view(self) -> View:
        view = self._build()
        view.hide()
        self._column.addWidget(view)
        return view

    def showEvent(self, event: QShowEvent) -> None:
        if "view" not in vars(self) or self.view.isHidden():
            self._task.in_turns((lambda: self.view, lambda: self.view.show()))
