"""The rows of the calls table. Positives and open samples are bold and tinted, and cleared ones faint."""

import re
from collections.abc import Sequence
from html import escape
from itertools import chain
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QTableView

from gti_app.bench.answers.answer import Answer
from gti_app.bench.run.calls import CLEARED_CALLS, POSITIVE_CALLS, Calls
from gti_app.bench.run.plates import Layout
from gti_app.bench.run.run import Run
from gti_app.bench.words import CALL_NAMES, call_name
from gti_app.model import Call, Progress
from gti_app.model.design import Indices
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.tables import ROOT, Index, ItemRole, TitledModel
from gti_app.ui.widgets.target_art import Lit
from gti_app.ui.widgets.theme import BLUE, VERMILION, YELLOW, colours
from gti_app.ui.widgets.well_art import CALL_LOOKS, well_pixmap

SAMPLE, WELL, CALL, POSITIVE, INHIBITOR, FIRST_TARGET = range(6)
_BY_BOUNDS = ("Sample", "Well", "Call", "≈ Pos.", "≈ Inh.")
_BY_RATES = ("Sample", "Well", "Call", "Chance +", "Chance ×")
_TIPS = {
    _BY_BOUNDS[POSITIVE]: "Estimated chance of being positive. It is not a call.",
    _BY_BOUNDS[INHIBITOR]: "Estimated chance of being an inhibitor. It is not a call.",
    _BY_RATES[POSITIVE]: "The chance of being positive, on which the call rests",
}
_URGENCY = {call: rank for rank, call in enumerate(Call)}
_TINTS = {**dict.fromkeys(POSITIVE_CALLS, VERMILION), Call.INHIBITOR: BLUE, Call.UNDETERMINED: YELLOW}
_WASH = 55
CHANCE_ROLE = Qt.ItemDataRole.UserRole


def short_name(run: Run, call: Call) -> str:
    """Leaves the samples' names their room."""
    return call_name(run, call).replace("inhibitor and positive", "positive, inhibits")


class CallsModel(TitledModel):
    """`naming` puts names in order, which takes too long for the window's thread."""

    def __init__(self, parent: QTableView, naming: Task) -> None:
        super().__init__(parent, _BY_BOUNDS, _TIPS)
        self.answer: Answer | None = None
        self.samples: Indices = np.empty(0, np.intp)
        self.targets: list[tuple[str, Calls]] = []  # of a panel, each with a column
        self._view, self._naming = parent, naming
        self._sorting = (CALL, Qt.SortOrder.AscendingOrder)
        self._name_ranks: tuple[Layout, Indices] | None = None

    def show(self, answer: Answer | None, samples: Sequence[int] | Indices) -> None:
        self.beginResetModel()
        self.answer, self.samples = answer, np.sort(np.asarray(samples, np.intp))
        if answer:
            self.targets = list(answer.calls.targets.items()) if len(answer.calls.targets) > 1 else []
            self.titles = (*(_BY_RATES if answer.calls.chances else _BY_BOUNDS), *dict(self.targets))
            column, order = self._sorting
            sign = -1 if order is Qt.SortOrder.DescendingOrder else 1
            keys = [sign * key[self.samples] for key in reversed(self._sort_keys(answer, column))]
            self.samples = self.samples[np.lexsort(keys)]
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = (column, order)
        self.show(self.answer, self.samples)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.samples)

    def data(self, index: Index, role: int = ItemRole.TEXT) -> Any:
        if self.answer is None:
            return None
        sample, column = int(self.samples[index.row()]), index.column()
        layout, call = self.answer.run.samples, self.answer.calls[sample]
        if column >= FIRST_TARGET and role != ItemRole.TINT:
            return self._target_data(column - FIRST_TARGET, sample, role)
        match role:
            case ItemRole.TINT if call in _TINTS:
                tint = QColor(_TINTS[call])
                tint.setAlpha(_WASH)
                return tint
            case ItemRole.INK if call in CLEARED_CALLS:
                return QColor(colours().faint)
            case ItemRole.FONT if column == SAMPLE and call in _TINTS:
                font = QFont(self._view.font())
                font.setBold(True)
                return font
            case ItemRole.ICON if column == CALL:
                return well_pixmap(CALL_LOOKS[call], 16, self._view.devicePixelRatioF())
            case ItemRole.TEXT if column <= CALL:
                return (layout.names[sample], layout.address(sample), short_name(self.answer.run, call))[
                    column
                ]
        return _chance_data(self.answer, sample, column, role) if POSITIVE <= column < FIRST_TARGET else None

    def _target_data(self, nth: int, sample: int, role: int) -> Any:
        name, calls = self.targets[nth]
        if role == ItemRole.ICON:
            look = Lit((nth,)) if calls[sample] in POSITIVE_CALLS else CALL_LOOKS[calls[sample]]
            return well_pixmap(look, 16, self._view.devicePixelRatioF())
        words = f"{name}: {CALL_NAMES[calls[sample]]}"
        return (
            f"<nobr>{escape(words)}</nobr>"
            if role == ItemRole.TIP
            else words
            if role == ItemRole.SPOKEN
            else None
        )

    def _sort_keys(self, answer: Answer, column: int) -> list[np.ndarray]:
        """The first decides. Calls and chances sort with the most urgent first."""
        layout = answer.run.samples
        if column == SAMPLE:
            return [self._ranks_of_names(layout)]
        if column == WELL:
            return list(np.fromiter(chain.from_iterable(layout.places), np.intp).reshape(-1, 3).T)
        if 0 <= column - FIRST_TARGET < len(self.targets):
            return [
                np.fromiter(
                    map(_URGENCY.__getitem__, self.targets[column - FIRST_TARGET][1].by_sample), np.intp
                )
            ]
        # Rounded, so that the last digits of two equal chances do not shuffle their samples.
        chances = [-of_role.round(4) for of_role in answer.chances or ()]
        if chances and column != CALL:
            return chances if column == POSITIVE else chances[1:]
        urgency = np.fromiter(map(_URGENCY.__getitem__, answer.calls.by_sample), np.intp)
        is_open = urgency == _URGENCY[Call.UNDETERMINED]  # the others keep the list's order
        can_wait = is_open.copy()  # past its bounds, a plate has more open samples than it retests
        can_wait[list(answer.calls.retest)] = False
        return [urgency, can_wait.astype(int), *(np.where(is_open, of_role, 0) for of_role in chances)]

    def _ranks_of_names(self, layout: Layout) -> Indices:
        """In the list's own order until they are known."""
        if self._name_ranks and self._name_ranks[0] is layout:
            return self._name_ranks[1]

        def take(ranks: Indices) -> None:
            self._name_ranks = layout, ranks
            self.show(self.answer, self.samples)

        if not layout.is_numbered:
            self._naming.start(lambda progress: _natural_ranks(layout.names, progress), take, lambda _: None)
        return np.arange(len(layout))


def _natural_ranks(names: Sequence[str], progress: Progress) -> Indices:
    """S2 comes before S10."""
    keys = [
        re.sub("[0-9]+", lambda digits: digits[0].zfill(20), name.casefold()) for name in progress.each(names)
    ]
    return np.argsort(sorted(range(len(keys)), key=keys.__getitem__))


def _chance_data(answer: Answer, sample: int, column: int, role: int) -> Any:
    if answer.chances is None:
        return None
    chance = float(answer.chances[column - POSITIVE][sample])
    match role:
        case ItemRole.TEXT:
            return answer.chance_texts(sample)[column - POSITIVE]
        case ItemRole.TIP | ItemRole.SPOKEN:
            return answer.describe_chances(sample)
        case ItemRole.ALIGNMENT:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
    return chance if role == CHANCE_ROLE else None
