"""The one selection, and the one hovered well, that link every view."""

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal

from gti_app.bench.run.plates import Layout
from gti_app.bench.run.run import Run
from gti_app.model import Design
from gti_app.model.design import transfers
from gti_app.ui.state.tasks import take_right_of_way


class Picked(Enum):
    SAMPLE = "sample"
    POOL = "pool"

    def layout(self, run: Run) -> Layout:
        return run.samples if self is Picked.SAMPLE else run.pools


class Pick(NamedTuple):
    kind: Picked = Picked.SAMPLE
    indices: frozenset[int] = frozenset()

    @property
    def single(self) -> int | None:
        return next(iter(self.indices)) if len(self.indices) == 1 else None

    def of(self, kind: Picked) -> frozenset[int]:
        return self.indices if kind is self.kind else frozenset()

    def linked(self, kind: Picked, design: Design) -> frozenset[int]:
        """The pools of picked samples, or the samples of picked pools."""
        if kind is self.kind or not self.indices:
            return frozenset()
        if self.single is not None:
            related = design.pools_of if kind is Picked.POOL else design.samples_in
            return frozenset(related(self.single).tolist())
        samples, pools = transfers(design)
        picked, others = (samples, pools) if kind is Picked.POOL else (pools, samples)
        return frozenset(np.flatnonzero(np.bincount(others[np.isin(picked, list(self.indices))])).tolist())


class Selection(QObject):
    picked_changed = Signal()
    hovered_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.picked = Pick()
        self.hovered = Pick()

    def pick(self, kind: Picked, indices: Iterable[int]) -> None:
        if (pick := Pick(kind, frozenset(indices))) != self.picked:
            self.picked = pick
            take_right_of_way()
            self.picked_changed.emit()

    def hover(self, kind: Picked, index: int | None) -> None:
        if (pick := Pick() if index is None else Pick(kind, frozenset([index]))) != self.hovered:
            self.hovered = pick
            self.hovered_changed.emit()

    def forget(self) -> None:
        """Drops both at once and silently: they point into a design that is going away."""
        self.picked = self.hovered = Pick()
