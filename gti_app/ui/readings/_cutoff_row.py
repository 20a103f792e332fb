"""One line of settings: a channel, a side and a cut-off."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QRadioButton

from gti_app.bench.run.cutoff import Cutoff, Side
from gti_app.bench.run.plate_controls import Measure
from gti_app.ui.readings._fields import NumberBox, choice_box
from gti_app.ui.widgets.parts import button

_RELATIVE = {Measure.FOLD: "× the negatives", Measure.EFFECT: "share of effect"}


class CutoffRow(QObject):
    channel_chosen = Signal(object)  # its name, or None
    changed = Signal()
    suggestion_wanted = Signal()

    def __init__(self, title: str, verdict: str, is_optional: bool, parent: QObject) -> None:
        super().__init__(parent)
        self._is_optional = is_optional
        self._names: list[str | None] = []
        self.shown = QRadioButton(title)
        self.shown.setToolTip("Show this channel in the plot and the heat map")
        self.channel = choice_box(f"{title} channel")
        self.side = QComboBox()
        self.side.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.side.setAccessibleName(f"{title} direction")
        self.side.addItems([f"{verdict} {side}" for side in Side])
        self._measures = [Measure.READING] * len(Side)
        self.value = NumberBox(f"{title} cut-off")
        self.suggest = button("Suggest", self.suggestion_wanted.emit, "A cut-off from this plate's readings")
        self.channel.currentIndexChanged.connect(lambda at: self.channel_chosen.emit(self._names[at]))
        self.side.currentIndexChanged.connect(lambda: self.changed.emit())
        self.value.valueChanged.connect(lambda: self.changed.emit())

    @property
    def chosen_side(self) -> Side:
        """A multiple below 1 is of a target that falls."""
        if self.chosen_measure is Measure.READING:
            return list(Side)[self.side.currentIndex()]
        falls = self.chosen_measure is Measure.FOLD and not self._is_optional and self.value.value() < 1
        return Side.BELOW if falls else Side.ABOVE

    @property
    def chosen_measure(self) -> Measure:
        return self._measures[self.side.currentIndex()]

    def offer(self, *measures: Measure) -> None:
        """Beside the plain readings."""
        if list(measures) != self._measures[len(Side) :]:
            with QSignalBlocker(self.side):
                while self.side.count() > len(Side):
                    self.side.removeItem(len(Side))
                self.side.addItems([_RELATIVE[measure] for measure in measures])
            self._measures[len(Side) :] = measures
            self.side.setMinimumWidth(self.side.sizeHint().width())

    def add_to(self, grid: QGridLayout, line: int) -> None:
        for at, part in enumerate((self.shown, self.channel, self.side, self.value, self.suggest)):
            grid.addWidget(part, line, at)

    def show_cutoff(self, cutoff: Cutoff | None, channels: Sequence[str]) -> None:
        with QSignalBlocker(self.channel), QSignalBlocker(self.side):
            names: list[str | None] = [None, *channels] if self._is_optional else [*channels]
            if names != self._names:
                self._names = names
                self.channel.clear()
                self.channel.addItems([name or "None" for name in names])
            self.channel.setCurrentIndex(names.index(cutoff.channel if cutoff else None))
            if cutoff:
                self.side.setCurrentIndex(
                    self._measures.index(cutoff.measure)
                    if cutoff.is_relative
                    else list(Side).index(cutoff.side)
                )
                self.show_value(cutoff.value)
        self.shown.setEnabled(cutoff is not None)
        for part in (self.side, self.value, self.suggest):
            part.setVisible(cutoff is not None)

    def show_value(self, value: float) -> None:
        with QSignalBlocker(self.value):
            self.value.setValue(value)
