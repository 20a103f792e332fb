"""Offers what comes next: the steps' done marks, and the one button."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject

from gti_app._errors import InputError
from gti_app._robots import ROBOT_FORMATS
from gti_app.bench.answers.retest import with_next_round
from gti_app.bench.answers.standing import Next, Standing, Step, standing
from gti_app.bench.run.run import Run
from gti_app.bench.words import capitalised
from gti_app.ui.answers.decisions import Decisions
from gti_app.ui.answers.report_page import ReportPage
from gti_app.ui.files.commands import FileCommands
from gti_app.ui.pipetting.commands import BenchCommands
from gti_app.ui.shell._step_bar import StepBar
from gti_app.ui.shell._steps import Steps
from gti_app.ui.state.document import Document
from gti_app.ui.state.selection import Picked
from gti_app.ui.widgets.parts import Notice


class Offer(NamedTuple):
    text: str
    act: Callable[[], object] | None = None


class NextStep(QObject):
    def __init__(
        self,
        document: Document,
        bar: StepBar,
        steps: Steps,
        files: FileCommands,
        bench: BenchCommands,
        decisions: Decisions,
        report: ReportPage,
        notice: Notice,
    ) -> None:
        super().__init__(document)
        self._document, self._bar, self._steps = document, bar, steps
        self._files, self._bench, self._report, self._notice = files, bench, report, notice
        self._decisions, self._reached = decisions, Step.PLAN
        self._opened: Run | None = None
        self._start_over()
        bar.next_button.clicked.connect(self.take)
        bench.exported.connect(self._follow_export)
        document.switched.connect(self._follow_switch)
        document.answered.connect(self._follow_first_calls)
        for signal in (document.changed, document.answered, steps.currentChanged, report.saved_changed):
            signal.connect(self._refresh)
        self._refresh()

    def take(self) -> None:
        if act := self._offer().act:
            act()

    def make_follow_up(self) -> None:
        """A planned round leaves nothing to ask."""
        document = self._document
        if not (document.calls and self._standing().next is Next.NEXT_ROUND):
            self._bench.retest()
            return
        try:
            document.edit("next round", with_next_round(document.run, document.calls))
        except InputError as error:
            self._notice.say(f"{capitalised(str(error))}.", "Dismiss")
        else:
            self._notice.hide()
            self._go_on(Step.READ if document.is_practice else Step.PIPETTE)  # practice reads itself

    def _standing(self, looking_at: Step = Step.PLAN) -> Standing:
        return standing(self._document.run, self._document.calls, max(self._reached, looking_at))

    def _offer(self) -> Offer:
        """Looking at a step moves the offer on, but marks nothing as done."""
        document, here = self._document, self._steps.step
        if document.awaits_design:
            return Offer("No pools yet" if document.request_problem else "Planning…")
        now = self._standing(here if here is not Step.REPORT else Step.PLAN)
        latest = document.run.name_of(document.run.latest)
        if now.next is Next.PIPETTE or (
            now.next is Next.READ and here is Step.PLAN and not self._is_exported
        ):
            return Offer(f"Pipette {latest}", lambda: self._go_on(Step.PIPETTE))
        if now.next is Next.READ and self._needs_robot_file:
            return Offer("Save the robot's file…", self._bench.export_for_robot)
        if now.next is Next.READ or (now.next is Next.NOTHING and here is not Step.READ):
            return Offer(f"Read {latest}", lambda: self._go_on(Step.READ))
        if now.next is Next.NOTHING:
            return Offer(f"{now.label}…", None if document.is_practice else self._files.import_results)
        if now.next is Next.REPEAT:
            return Offer(now.label, self._decisions.repeat_plate)
        if now.next is Next.CONTROLS:
            return Offer(now.label, lambda: self._go_on(Step.READ))
        if now.next is Next.REPORT:
            return self._offer_at_the_end()
        return Offer(now.label, None if now.next is Next.WAIT else self.make_follow_up)

    def _offer_at_the_end(self) -> Offer:
        document = self._document
        if not self._report.is_saved:
            if self._steps.step is Step.REPORT:
                return Offer("Save the report…", self._report.save)
            return Offer("See the report", self._see_the_report)
        if document.is_practice:
            return Offer("Leave practice", document.leave_practice)
        if document.has_unsaved_work:
            return Offer("Save the run…", self._files.save)
        return Offer("Start the next batch", self._files.next_batch)

    def _see_the_report(self) -> None:
        self._notice.drop_news()
        self._steps.show_step(Step.REPORT)

    @property
    def _needs_robot_file(self) -> bool:
        run = self._document.run
        return run.pipetting.robot in ROBOT_FORMATS and not self._is_exported

    def _go_on(self, step: Step) -> None:
        self._reached = max(self._reached, step)
        self._notice.drop_news()
        if step is Step.READ:  # the last move's wells would stay lit
            self._document.selection.pick(Picked.SAMPLE, ())
        self._steps.show_step(step)
        self._refresh()

    def _start_over(self) -> None:
        """What the user has done with the latest plate, of which the run itself knows nothing."""
        self._reached, self._is_exported = Step.PLAN, False
        self._stages = len(self._document.run.stages)

    def _follow_export(self, format_name: str) -> None:
        if format_name in (*ROBOT_FORMATS.values(), "checklist"):
            self._reached, self._is_exported = max(self._reached, Step.PIPETTE), True
            self._refresh()

    def _follow_switch(self) -> None:
        """A run opens at the step where it was left."""
        self._start_over()
        document = self._document
        if not document.is_practice or self._steps.step not in (Step.PLAN, Step.READ):
            is_begun = document.path is not None or (document.run.has_results and not document.is_practice)
            self._steps.show_step(self._standing().step if is_begun else Step.PLAN)
        self._opened = None if document.is_practice else document.run
        self._refresh()

    def _follow_first_calls(self) -> None:
        """Only its calls tell whether an opened run is finished."""
        document = self._document
        if document.calls:
            is_untouched, self._opened = document.run is self._opened and self._steps.step is Step.READ, None
            if is_untouched and self._standing().step is Step.REPORT:
                self._steps.show_step(Step.REPORT)

    def _refresh(self) -> None:
        document, bar = self._document, self._bar
        if document.awaits_new_pools or len(document.run.stages) != self._stages:
            self._start_over()
        now, offer = self._standing(), self._offer()
        done = (
            set()
            if document.awaits_new_pools
            else {*now.done, *([Step.REPORT] if self._report.is_saved else [])}
        )
        for step, mark in zip(Step, bar.steps, strict=True):
            mark.mark(step in done)
        bar.standing.setText("" if document.awaits_design else now.title)
        bar.offer(offer.text, is_usable=offer.act is not None)
