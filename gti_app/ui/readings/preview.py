"""Shows what an export holds, and what importing it would do, before anything changes."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QListView,
    QPushButton,
    QScrollArea,
    QWidget,
)

from gti_app._errors import InputError
from gti_app.bench.readings.channels import Channel, Export, Keys, own_series, plates_in_order, series_on
from gti_app.bench.readings.judging import likely_channels, plates_needed
from gti_app.bench.readings.proposal import Proposal, propose, tally
from gti_app.bench.run.plates import Shape, smallest_shape
from gti_app.bench.run.readout import Series
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import counted
from gti_app.ui.readings._fields import choice_box
from gti_app.ui.readings._heat_map import HeatMap, Shading
from gti_app.ui.widgets.fitting import fit_to_screen
from gti_app.ui.widgets.parts import FittedScrollArea, Notice, column, holding, label, row

_LATER = "You can move the cut-off after the import."
_THUMBNAIL = QSize(72, 48)
_Index = QModelIndex | QPersistentModelIndex


class ImportPreview(QDialog):
    chosen = Signal(Stage, list)  # with the notes on how it was read

    def __init__(self, export: Export, run: Run, stage: Stage, parent: QWidget) -> None:
        super().__init__(parent)
        self._export, self._stage, self._usual = export, stage, run.cutoffs_for(stage)
        self._proposal: Proposal | None = None
        self.setWindowTitle("Import readings")
        self.channels = QListView(uniformItemSizes=True)
        self.channels.setSpacing(2)
        self.channels.setIconSize(_THUMBNAIL)
        self.channels.setModel(_ChannelList(export, stage, self))
        self.channels.setAccessibleName("The target's channel")
        self.channels.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.control = choice_box("Internal control", ["None", *export.names])
        self.plates = self._plate_boxes()
        self.heat_map, self.caption = HeatMap(), label(bold=True)
        self.outcome, self.notice = label(), Notice(wide=True)
        self._notes = FittedScrollArea(self.notice, most=110)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.cells_button = buttons.addButton("&Show the cells…", QDialogButtonBox.ButtonRole.ResetRole)
        self.plate_button = buttons.addButton("&Another plate…", QDialogButtonBox.ButtonRole.ResetRole)
        self.panel_button = buttons.addButton("Several &targets…", QDialogButtonBox.ButtonRole.ResetRole)
        buttons.accepted.connect(self._import)
        buttons.rejected.connect(self.reject)
        self._lay_out(buttons, run.name_of(stage) if run.has_follow_ups else "")
        self.import_button.setDefault(True)  # only now does the button know its dialog

        target, control = likely_channels(export, self._usual)
        if target:
            self.pick_target(target)
        self.control.setCurrentIndex(export.names.index(control) + 1 if control else 0)
        self.channels.selectionModel().selectionChanged.connect(self._refresh)
        for box in (self.control, *self.plates):
            box.currentIndexChanged.connect(self._refresh)
        self._refresh()

    def offer(self, way_out: QPushButton, action: Callable[[], object] | None) -> None:
        """Without an action, there is no such way out."""
        way_out.setVisible(action is not None)
        way_out.setAutoDefault(False)
        if action:
            way_out.clicked.connect(self.reject)
            way_out.clicked.connect(lambda: action())

    def pick_target(self, name: str) -> None:
        self.channels.setCurrentIndex(self.channels.model().index(self._export.names.index(name), 0))

    def _plate_boxes(self) -> list[QComboBox]:
        """One for each of the run's plates. They are filled in only where the counts agree."""
        offered = plates_in_order(list(dict.fromkeys(channel.plate for channel in self._export.channels)))
        self._offered = [None, *offered]
        needed = plates_needed(self._export, self._export.names[0], self._stage)
        nothing = "Choose…" if needed == 1 else "Not in this file"
        boxes = [choice_box(f"Readings of plate {plate + 1}", [nothing, *offered]) for plate in range(needed)]
        for plate, box in enumerate(boxes if len(offered) == needed else ()):
            box.setCurrentIndex(plate + 1)
        return boxes

    def _lay_out(self, buttons: QDialogButtonBox, stage: str) -> None:
        form = QFormLayout()
        form.setContentsMargins(0, 0, 0, 0)
        if len(self._export.names) > 1:
            form.addRow("Counter-screen" if self._stage.counter_screen else "Internal control", self.control)
        if len(self._offered) > 2 or len(self.plates) > 1:
            for plate, box in enumerate(self.plates, 1):
                form.addRow(f"Pool plate {plate} is" if len(self.plates) > 1 else "The pool plate is", box)
        choices = QScrollArea(widgetResizable=True)
        choices.setWidget(holding(form))
        choices.setFrameShape(QScrollArea.Shape.NoFrame)
        choices.setFixedHeight(min(200, form.sizeHint().height()))
        left = holding(column(label("Target", bold=True), self.channels, choices))
        left.setFixedWidth(290)
        holds = f"{self._export.source} holds {counted(len(self._export.names), 'channel')}"
        title = label(f"{holds}{(f', to be read as {stage}' if stage else '')}.", scale=1.15)
        body = row(left, column(self.caption, self.heat_map, label("Faded wells hold no pool.", faint=True)))
        self.setLayout(column(title, body, self.outcome, self._notes, buttons, margin=12))
        fit_to_screen(self, QSize(860, 560))
        self.channels.setFocus()

    def _refresh(self) -> None:
        picked = self.channels.selectionModel().selectedRows()
        target = self._export.names[picked[0].row()] if picked else None
        control = self._export.names[self.control.currentIndex() - 1] if self.control.currentIndex() else None
        plates = [self._offered[box.currentIndex()] for box in self.plates]
        self._show_plate(target or self._export.names[0], plates)
        self._proposal, outcome = None, ""
        problems: list[str] = []
        if target is None:
            outcome = "Pick the channel that shows whether a well is positive."
        elif not any(plates):
            outcome = "Choose which plate these readings belong to."
        else:
            try:
                self._proposal = propose(self._stage, self._usual, self._export, plates, target, control)
                outcome = (
                    f"{self._proposal.rule} The pools would read {tally(self._proposal.stage)}. {_LATER}"
                )
                problems = self._proposal.problems
            except InputError as error:
                problems = [f"This cannot be imported: {error}."]
        self.outcome.setText(outcome)
        self.notice.say("\n".join(problems))
        self._notes.setVisible(bool(problems))
        self._notes.fit()
        self.import_button.setEnabled(self._proposal is not None)

    def _show_plate(self, name: str, plates: Sequence[str | None]) -> None:
        chosen = ((at, self._export.channel(name, plate)) for at, plate in enumerate(plates))
        first = self._export.channel(name, self._export.plates_of(name)[0])
        plate, channel = next(((at, channel) for at, channel in chosen if channel), (0, first))
        if channel:
            self.heat_map.show_series(*_drawn(channel, self._stage, plate), plate, self._stage.well_results)
            self.caption.setText(f"{name}, {channel.plate}" if len(self._offered) > 2 else name)

    def _import(self) -> None:
        if self._proposal:
            self.accept()
            self.chosen.emit(self._proposal.stage, self._proposal.notes)


class _ChannelList(QAbstractListModel):
    def __init__(self, export: Export, stage: Stage, parent: QWidget) -> None:
        super().__init__(parent)
        self._export, self._stage = export, stage

    def rowCount(self, parent: _Index | None = None) -> int:
        return len(self._export.names)

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        name = self._export.names[index.row()]
        if role == Qt.ItemDataRole.DecorationRole and (
            channel := self._export.channel(name, self._export.plates_of(name)[0])
        ):
            series, shape = _drawn(channel, self._stage, 0)
            return QPixmap.fromImage(Shading(series, 0).image(shape).scaled(_THUMBNAIL))
        return name if role == Qt.ItemDataRole.DisplayRole else None


def _drawn(channel: Channel, stage: Stage, plate: int) -> tuple[Series, Shape]:
    """Wells where the file has them, even beyond the run's plate; pools where the run has them."""
    if channel.keyed_by is Keys.WELLS:
        series = own_series(channel, plate)
        return series, smallest_shape(series.readings, stage.pools.shape)
    try:
        return series_on(stage.pools, [channel])[0], stage.pools.shape
    except InputError:  # the notice says why
        return Series(channel.name, channel.is_ct, {}), stage.pools.shape
