"""Tells an imported design which bounds it is guaranteed for."""

from functools import partial

from gti_app.bench.planning.proofs import describe_proved, proved_bounds
from gti_app.model import Design
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.following_view import FollowingView
from gti_app.ui.widgets.parts import Notice, column


class ProvedNotice(FollowingView[tuple[Design, bool]]):
    """Takes no room for the app's own designs."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.notice = Notice(wide=True)
        self.setLayout(column(self.notice))

    def _question(self) -> tuple[Design, bool] | None:
        run = self._document.run
        is_imported = run.plan.is_imported and not self._document.awaits_design
        return (run.design, run.internal_control) if is_imported else None

    def _answer(self, question: tuple[Design, bool] | None) -> None:
        run = self._document.run
        self.notice.say("Finding what this design guarantees…" if question else "", problem=False)
        if question:
            self.task.start(
                partial(proved_bounds, run),
                lambda proved: self.notice.say(describe_proved(run, proved), problem=not proved),
                self.notice.say,
            )
