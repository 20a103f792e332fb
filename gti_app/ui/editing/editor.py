"""Whether the pools are being edited, the edits themselves, and what the last one did."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from gti_app._errors import InputError
from gti_app.bench.editing import edits, mending, rules, words
from gti_app.bench.run.plates import Place
from gti_app.bench.run.pool_rules import PoolRule
from gti_app.bench.run.run import Run
from gti_app.bench.words import capitalised
from gti_app.model import Progress
from gti_app.model.editing.rules import Keep
from gti_app.model.proofs.lookalikes import Lookalike
from gti_app.ui.state.document import Document
from gti_app.ui.state.selection import Picked
from gti_app.ui.state.tasks import Task


class Editor(QObject):
    """`news` is of the last edit, and `lookalikes` are of the run as it now stands, or none."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document, self.working, self._searching = document, Task(document), Task(document)
        self.is_on = self.is_news_bad = False
        self.news = ""
        self.lookalikes: list[Lookalike] = []
        self._run = document.run
        document.changed.connect(self._follow_run)
        document.guarantee_checked.connect(self._search)
        document.switched.connect(partial(self.switch, False))

    @property
    def samples(self) -> frozenset[int]:
        return self.document.selection.picked.of(Picked.SAMPLE)

    @property
    def confused(self) -> frozenset[int]:
        return mending.confused_samples(self.lookalikes)

    @property
    def can_repair(self) -> bool:
        return self.document.guaranteed is False and bool(self._run.assay.bounds)

    def switch(self, on: bool) -> None:
        self.is_on = on
        self.working.cancel()
        self._search()
        self.say("")

    def say(self, news: str, *, is_bad: bool = False) -> None:
        self.news, self.is_news_bad = news, is_bad
        self.changed.emit()

    def toggle(self, samples: Collection[int], place: Place) -> None:
        """They leave that well if it holds them all, and else join it."""
        into = not edits.members_at(self._run, place).issuperset(samples)
        self._make("change of a pool", lambda run: edits.put(run, samples, place, into=into))

    def move(self, source: Place, target: Place) -> None:
        self._make("move of a pool", lambda run: edits.move(run, source, target))

    def toggle_block(self, place: Place) -> None:
        is_blocked = place._replace(plate=0) in self._run.assay.blocked_wells
        change = edits.unblock if is_blocked else edits.block
        self._make("change of blocked wells", lambda run: change(run, place))

    def empty(self) -> None:
        self._make("emptying of the plate", edits.emptied)

    def drop(self, rule: PoolRule) -> None:
        self._make("change of rules", lambda run: rules.without_rule(run, rule))

    def keep(self, keep: Keep) -> None:
        self._work("change of rules", partial(rules.with_rule, self._run, keep, self.samples))

    def repair(self) -> None:
        self._work("repair", partial(mending.repaired, self._run))

    def _make(self, description: str, change: Callable[[Run], Run]) -> None:
        try:
            self._take(description, change(self._run))
        except InputError as error:
            self._refuse(str(error))

    def _work(self, description: str, work: Callable[[Progress], Run]) -> None:
        self.working.start(work, partial(self._take, description), self._refuse)

    def _take(self, description: str, run: Run) -> None:
        old, samples = self._run, self.samples
        if run == old:
            self.say("The pools are like that already.")
            return
        self.document.edit_pools(description, run)
        self.document.selection.pick(Picked.SAMPLE, samples)
        side_effect = words.describe_side_effect(old, run)
        self.say(side_effect or words.edit_in_short(old, run), is_bad=bool(side_effect))

    def _refuse(self, problem: str) -> None:
        self.say(f"{capitalised(problem)}.", is_bad=True)

    def _follow_run(self) -> None:
        """Work on an older run would undo what has happened since. A new price is no such change."""
        old, run = self._run, self.document.run
        self._run = run
        if self.document.awaits_design or replace(run, plan=old.plan) != old:
            self.working.cancel()
            self.news = ""
        if self.document.guaranteed is not False:
            self._search()
        self.changed.emit()

    def _search(self) -> None:
        self._searching.cancel()
        self.lookalikes = []
        if self.is_on and self.can_repair:
            self._searching.start(partial(mending.lookalikes_of, self._run), self._take_found, self._refuse)
        self.changed.emit()

    def _take_found(self, found: list[Lookalike]) -> None:
        self.lookalikes = found
        self.changed.emit()
