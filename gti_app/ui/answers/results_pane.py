"""The answer: headline, basis, warnings, calls, retest list, suspect wells and evidence."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QModelIndex, QStringListModel
from PySide6.QtWidgets import QAbstractItemView, QListView, QTabWidget, QToolButton, QWidget

from gti_app._limits import DEFAULT_TIME_LIMIT
from gti_app.bench.answers import call_words
from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.epitopes import describe_epitopes
from gti_app.bench.answers.evidence import pool_title
from gti_app.bench.answers.widenings import Widening, widenings
from gti_app.bench.planning.learnt import describe_learnt
from gti_app.bench.readings.reading_words import control_failure
from gti_app.bench.run.calls import Calls
from gti_app.files.runs.examples import EXAMPLES
from gti_app.model import Progress, Status
from gti_app.ui.answers._calls_table import CallsTable
from gti_app.ui.answers._chances_box import EstimateBox
from gti_app.ui.answers._evidence_box import EvidenceBox
from gti_app.ui.answers.decisions import Decisions
from gti_app.ui.state.document import Document
from gti_app.ui.state.estimator import Estimator
from gti_app.ui.state.selection import Picked
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.parts import (
    STRETCH,
    FittedScrollArea,
    Notice,
    ProgressStrip,
    button,
    column,
    holding,
    label,
    row,
    show_text,
)

_LONGER_TIME_LIMIT = 20 * DEFAULT_TIME_LIMIT
_RETEST, _SUSPECTS = 1, 2
_MOST_EPITOPES = 3


class Digest(NamedTuple):
    """The words atop the pane. For a large run they take too long for the window's thread."""

    headline: str
    round: str = ""
    epitopes: str = ""
    cleared: str = ""
    basis: str = ""
    learnt: str = ""
    suspects: str = ""
    suspect_titles: tuple[str, ...] = ()
    stop: str = ""
    cautions: str = ""
    widenings: tuple[Widening, ...] = ()


def digest_of(answer: Answer, progress: Progress) -> Digest:
    run, calls, stop = answer.run, answer.calls, control_failure(answer.run)
    return Digest(
        headline=answer.headline,
        cleared=call_words.describe_cleared(calls),
        epitopes="\n".join(f"Epitope: {text}" for text in describe_epitopes(answer, _MOST_EPITOPES)),
        round=" · ".join(filter(None, [run.subject, run.basis.describe_round(run, calls)])),
        basis=run.basis.describe(),
        learnt=describe_learnt(run, calls),
        suspects=call_words.describe_suspects(run, calls, most=6),
        suspect_titles=tuple(pool_title(run, None, pool) for pool in progress.each(calls.suspect_wells)),
        stop=stop,
        cautions="\n".join(
            text
            for text in (*call_words.cautions(run, calls), *call_words.notices(run, calls))
            if text != stop
        ),
        widenings=tuple(progress.each(widenings(run, calls))),
    )


class ResultsPane(QWidget):
    def __init__(self, document: Document, decisions: Decisions) -> None:
        super().__init__()
        self.setAccessibleName("Results")
        self._document, self._decisions, self._wording = document, decisions, Task(document)
        self.stop = Notice(stops=True)
        self._worded: tuple[Calls | None, bool] | None = None
        self.estimator = estimator = Estimator(document)
        self.round, self.headline = label(faint=True, bold=True), label(scale=1.35, bold=True)
        self.cleared, self.suspects = label(), label(bold=True)
        self.epitopes = label()
        self.basis, self.learnt = label(faint=True), label(faint=True)
        self.progress = ProgressStrip(document.decoder, document.stop_calling)
        self._notices: list[Notice] = []
        self._notice_layout = column()
        self._notice_area = FittedScrollArea(holding(self._notice_layout), most=190)
        self._notice_area.setAccessibleName("Warnings")
        self.estimate_box, self.evidence = EstimateBox(document, estimator), EvidenceBox(document, estimator)
        self._add_lists()
        self.example_buttons = [
            button(example.title, partial(document.open_example, example)) for example in EXAMPLES
        ]
        self._examples = holding(
            column(label("\nNew here? Try a simulated example:", bold=True), *self.example_buttons)
        )
        self._welcome = holding(
            column(label("Calls appear here as soon as wells are read."), self._examples, STRETCH)
        )
        document.changed.connect(lambda: self._examples.setVisible(not document.holds_real_work))
        self.grounds = holding(column(self.basis, self.learnt))
        words = column(self.round, self.headline, self.epitopes, self.cleared, self.suspects, self.grounds)
        words.setSpacing(2)
        layout = column(words, self.stop, self.progress, self._notice_area, self.estimate_box, margin=8)
        for part, share in (self._welcome, 5), (self.lists, 5), (self.evidence, 2):
            layout.addWidget(part, share)
        self.retest_button = button(
            "Retest…", decisions.retest, "The picked samples, or the picked pools' members"
        )
        self.withdraw_button = button(
            "Withdraw…", decisions.withdraw, "Takes the picked samples out, with a reason"
        )
        self._picked_tools = holding(row(self.retest_button, self.withdraw_button, STRETCH))
        layout.addWidget(self._picked_tools)
        self.setLayout(layout)
        document.selection.picked_changed.connect(self._offer_decisions)
        estimator.changed.connect(self._refresh)  # also after every decoding
        self._refresh()

    @property
    def notices(self) -> list[Notice]:
        return [notice for notice in self._notices if notice.text]

    def _add_lists(self) -> None:
        self.table = CallsTable("Calls", self._document, self.estimator)
        self.retest_table = CallsTable("Retest", self._document, self.estimator, by_chance=True)
        self._suspect_lines = QStringListModel(self)
        self.suspect_list = QListView(uniformItemSizes=True)
        self.suspect_list.setAccessibleName("Suspect wells")
        self.suspect_list.setModel(self._suspect_lines)
        self.suspect_list.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.suspect_list.clicked.connect(self._pick_suspect)
        self.suspect_list.selectionModel().currentChanged.connect(self._pick_suspect)
        self.copy_button = QToolButton(autoRaise=True)
        self.copy_button.setText("Copy")
        self.copy_button.setToolTip("Copy the table for a spreadsheet")
        self.copy_button.clicked.connect(self._copy)
        self.lists = QTabWidget(documentMode=True)
        self.lists.tabBar().setAccessibleName("Lists of results")
        self.lists.setCornerWidget(self.copy_button)
        for view in (self.table, self.retest_table, self.suspect_list):
            self.lists.addTab(view, view.accessibleName())
        self.lists.setMinimumHeight(8 * self.fontMetrics().lineSpacing())

    def _refresh(self) -> None:
        document, answer = self._document, self.estimator.answer
        has_results = document.run.has_results
        self._offer_decisions()
        self._welcome.setVisible(not has_results)
        self.lists.setVisible(has_results)
        self.estimate_box.setVisible(has_results and not (answer and answer.calls.chances))
        # An estimate may name the epitopes that the calls leave open.
        has_epitopes = bool(answer and answer.estimate and document.run.assay.neighbours > 1)
        grounds = document.calls, has_epitopes
        if answer is None or grounds != self._worded:
            self._worded = grounds
            self._wording.cancel()
            waiting = "Decoding…" if has_results and not document.awaits_design else "No results yet"
            self._show(Digest("No calls" if document.calls_problem else waiting, document.run.subject))
            if answer:
                self._wording.start(
                    partial(digest_of, answer), self._take, lambda why: self._take(Digest(why))
                )
        self._list(None if self._wording.busy else answer)
        self._notice_area.fit(110 if self.estimator.is_on else 190)  # the rates take their room from it

    def _offer_decisions(self) -> None:
        document = self._document
        samples = document.selection.picked.of(Picked.SAMPLE)
        self._picked_tools.setVisible(document.run.has_results and bool(document.selection.picked.indices))
        self.withdraw_button.setEnabled(bool(samples))
        self.withdraw_button.setText(
            "Take back in" if samples and samples <= document.run.withdrawn.keys() else "Withdraw…"
        )

    def _take(self, digest: Digest) -> None:
        """The calls wait for their words and warnings, so that the pane is laid out once."""
        self._show(digest)
        self._list(self.estimator.answer)

    def _list(self, answer: Answer | None) -> None:
        if answer or self.table.calls.answer:
            retest = answer.calls.retest if answer else ()
            self.table.show_calls(answer, np.arange(len(answer.calls.by_sample)) if answer else ())
            self.retest_table.show_calls(answer, retest)
            self.lists.setTabText(_RETEST, f"Retest ({len(retest):,})" if answer else "Retest")
        self.copy_button.setEnabled(answer is not None)

    def _show(self, digest: Digest) -> None:
        self.headline.setText(digest.headline)
        self.stop.say(digest.stop, "Accept it anyway…", self._decisions.accept_plate)
        show_text(self.round, digest.round)
        show_text(self.epitopes, digest.epitopes)
        show_text(self.cleared, digest.cleared)
        show_text(self.suspects, digest.suspects)
        show_text(self.basis, digest.basis)
        show_text(self.learnt, digest.learnt)
        self._suspect_lines.setStringList(digest.suspect_titles)
        count = len(digest.suspect_titles)
        self.lists.setTabText(_SUSPECTS, f"Suspect wells ({count:,})" if count else "Suspect wells")
        self._show_warnings(digest)

    def _show_warnings(self, digest: Digest) -> None:
        document, calls = self._document, self._document.calls
        messages: list[tuple[str, str, Callable[[], object] | None]] = []
        if document.calls_problem:
            messages.append((document.calls_problem, "Decode again", document.call))
        if calls and digest.cautions:
            ran_out = calls.status is Status.TIMED_OUT or (
                calls.proof and not calls.proof.alternatives_complete
            )
            longer = f"Search for up to {_LONGER_TIME_LIMIT / 60:.0f} minutes" if ran_out else ""
            messages.append((digest.cautions, longer, partial(document.call, _LONGER_TIME_LIMIT)))
        for text, way_out, wider in digest.widenings:
            messages.append((text, way_out, partial(document.read_within, wider)))
        while len(self._notices) < len(messages):
            self._notices.append(Notice())
            self._notice_layout.addWidget(self._notices[-1])
        for position, notice in enumerate(self._notices):
            notice.say(*(messages[position] if position < len(messages) else ("", "", None)))
        self._notice_area.setVisible(bool(messages))
        self._notice_area.fit()

    def _pick_suspect(self, index: QModelIndex) -> None:
        if self._document.calls and index.isValid():
            self._document.selection.pick(Picked.POOL, [self._document.calls.suspect_wells[index.row()]])

    def _copy(self) -> None:
        (self.retest_table if self.lists.currentWidget() is self.retest_table else self.table).copy()
