"""The four steps, each with its views, and the panes on either side of them."""

from collections.abc import Mapping, Sequence

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from gti_app.bench.answers.standing import Step
from gti_app.ui.state.tasks import take_right_of_way
from gti_app.ui.widgets.fitting import Scrolling
from gti_app.ui.widgets.views import View, Views


class Steps(QStackedWidget):
    def __init__(self, views: Mapping[Step, Sequence[View]]) -> None:
        super().__init__()
        self.views = {step: Views(f"Views of the step {step.name.title()}", *views[step]) for step in Step}
        for tabs in self.views.values():
            self.addWidget(tabs)

    @property
    def step(self) -> Step:
        return Step(self.currentIndex())

    @property
    def pages(self) -> list[QWidget]:
        return [page for tabs in self.views.values() for page in tabs.pages]

    def show_step(self, step: Step) -> None:
        self.show_page(self.views[step].page)

    def show_page(self, page: QWidget) -> None:
        take_right_of_way()
        tabs = next(tabs for tabs in self.views.values() if page in tabs.pages)
        tabs.show_page(page)
        self.setCurrentWidget(tabs)
        page.setFocus()


_ROOM_FOR_ALL = 1180
_WIDTHS = (280, 700, 350)
_FOLDED_WIDTH = 230


class Panes(QSplitter):
    def __init__(self, parameters: QWidget, centre: QWidget, results: QWidget) -> None:
        super().__init__(childrenCollapsible=False)
        self._left, self._right = (Scrolling(side, sideways=False) for side in (parameters, results))
        self._step, self._is_editing = Step.PLAN, False
        for part in (self._left, centre, self._right):
            self.addWidget(part)
        self.setStretchFactor(1, 1)
        self.setSizes(list(_WIDTHS))

    def serve(self, step: Step) -> None:
        self._step, is_narrow = step, self.width() < _ROOM_FOR_ALL
        self._left.setHidden(is_narrow and step is not Step.PLAN)
        is_in_the_way = step is Step.PLAN and self._is_editing
        self._right.setHidden(is_in_the_way or (is_narrow and step <= Step.PIPETTE))

    def make_room(self, is_editing: bool) -> None:
        """Wells that are edited must be large enough to hit."""
        self._is_editing = is_editing
        self.serve(self._step)

    def narrow_left(self, is_narrow: bool) -> None:
        """The plates get the room that a summary does not need."""
        left, centre, right = self.sizes()
        if left:
            width = _FOLDED_WIDTH if is_narrow else max(left, _WIDTHS[0])
            self.setSizes([width, centre + left - width, right])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.serve(self._step)
        super().resizeEvent(event)
