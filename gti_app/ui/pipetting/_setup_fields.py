"""The fields for how a run is pipetted: robot, tips, labware, volumes and timings."""

from collections.abc import Collection
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, QSize, Signal
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QFormLayout, QWidget

from gti_app._robots import DROPLETS, Robot
from gti_app.bench.pipetting.labware import Labware, echo_sources, fitting, known, named_echo_source
from gti_app.bench.run.plates import SHAPES
from gti_app.bench.run.run import Run
from gti_app.model.pipetting import MAX_SECONDS, USUAL_TIMINGS, Timings, Tips
from gti_app.ui.pipetting._dialog import Dialog
from gti_app.ui.pipetting._volume_fields import VolumeFields
from gti_app.ui.widgets.fitting import fit_to_screen
from gti_app.ui.widgets.forms import choice, select
from gti_app.ui.widgets.parts import STRETCH, button, column, label, row

_ROBOTS = {robot.traits.title: robot for robot in Robot}
_SAMPLE_PLATES = {"Automatic": 0} | {f"{size} wells": size for size in SHAPES}
_TIPS = {"Fresh for each transfer": Tips.EACH_TRANSFER, "One for each sample": Tips.EACH_SAMPLE}


class SetupFields(QWidget):
    changed = Signal()

    def __init__(self, run: Run) -> None:
        super().__init__()
        setup, self._run = run.pipetting, run
        self._timings = setup.timings
        self._form = form = QFormLayout()
        self.robot = choice(form, "Robot", _ROBOTS)
        self.droplet = choice(form, "Droplet", {"2.5 nL (most models)": 0, "25 nL (Echo 525)": 1})
        self.tips = choice(form, "Tips", _TIPS)
        self.sample_plate = choice(form, "Sample plates", _SAMPLE_PLATES)
        self.sample_plate.setToolTip(
            "Automatic takes the fewest wells that hold the sample list’s, or else the pool plate’s."
        )
        self.sample_labware, self.pool_labware = _LabwareBox(), _LabwareBox()
        self.sample_labware.offer([], setup.sample_labware)
        self.pool_labware.offer(fitting(run.pools.shape, tubes=True), setup.pool_labware)
        form.addRow("Samples are in", self.sample_labware)
        form.addRow("Pools are in", self.pool_labware)
        self.timings_button = button("Timings…", self._change_timings)
        self.timings_button.setAutoDefault(False)
        form.addRow("", row(self.timings_button, STRETCH))
        self.volumes = VolumeFields(run.assay.volumes)
        self.setLayout(sides := row(column(form, STRETCH), column(self.volumes, STRETCH)))
        sides.insertSpacing(1, 12)
        select(self.robot, setup.robot)
        select(self.droplet, DROPLETS.index(setup.droplet))
        select(self.tips, setup.tips)
        select(self.sample_plate, run.assay.sample_plate or 0)
        for box in (self.robot, self.sample_plate):
            box.currentIndexChanged.connect(self._show_what_applies)
        for box in (
            self.robot,
            self.droplet,
            self.tips,
            self.sample_plate,
            self.sample_labware,
            self.pool_labware,
        ):
            box.currentTextChanged.connect(self.changed)
        self.volumes.changed.connect(self.changed)
        self._show_what_applies()

    def offer(self, robots: Collection[Robot], first: Robot) -> None:
        """Only these, as an export's format allows no others. It signals no change."""
        with QSignalBlocker(self.robot):
            self.robot.clear()
            for title, robot in _ROBOTS.items():
                if robot in robots:
                    self.robot.addItem(title, robot)
            select(self.robot, first)
        self._show_what_applies()

    def applied_to(self, run: Run) -> Run:
        setup = replace(
            run.pipetting,
            robot=Robot(self.robot.currentData()),
            droplet=DROPLETS[self.droplet.currentData()],
            tips=Tips(self.tips.currentData()),
            sample_labware=self.sample_labware.name,
            pool_labware=self.pool_labware.name,
            timings=self._timings,
        )
        run = run.with_sample_plate(self.sample_plate.currentData() or None)
        return run.with_settings(pipetting=setup, volumes=self.volumes.volumes())

    def _show_what_applies(self) -> None:
        is_echo = Robot(self.robot.currentData()).traits.is_acoustic
        self._form.setRowVisible(self.robot, self.robot.count() > 1)
        self._form.setRowVisible(self.droplet, is_echo)
        for field in (self.tips, self.pool_labware):
            self._form.setRowVisible(field, not is_echo)
        shape = SHAPES.get(self.sample_plate.currentData(), self._run.samples.shape)
        offered = echo_sources(shape) if is_echo else fitting(shape, tubes=True)
        self.sample_labware.offer(offered, self.sample_labware.name)

    def _change_timings(self) -> None:
        dialog = TimingsDialog(self._timings, self)
        dialog.chosen.connect(self._take_timings)
        dialog.open()

    def _take_timings(self, timings: Timings) -> None:
        self._timings = timings
        self.changed.emit()


class _LabwareBox(QComboBox):
    """Lists what fits the plates, and takes any Opentrons load name that is typed."""

    def __init__(self) -> None:
        super().__init__(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self._names: dict[str, str | None] = {}
        self.setToolTip("Choose one, or type an Opentrons load name.")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)

    def offer(self, offered: list[Labware], name: str | None) -> None:
        """It signals no change, as the name stays."""
        self._names = {"Usual plate": None} | {each.title: each.name for each in offered}
        labware = known(name) or named_echo_source(name)
        with QSignalBlocker(self):
            self.clear()
            self.addItems(list(self._names))
            if labware and labware in offered:
                self.setCurrentIndex(self.findText(labware.title))
            elif name:
                self.setEditText(name)

    @property
    def name(self) -> str | None:
        text = self.currentText().strip()
        return self._names.get(text, text or None)


_TITLES = {
    "tip_change": "Pick up and drop tips",
    "draw": "Draw",
    "dispense": "Dispense",
    "shot": "A transfer by an Echo",
}


class TimingsDialog(Dialog):
    chosen = Signal(Timings)

    def __init__(self, timings: Timings, parent: QWidget) -> None:
        super().__init__("Timings", "Use these timings", parent)
        form = QFormLayout()
        self.fields = {name: QDoubleSpinBox(maximum=MAX_SECONDS, decimals=2, suffix=" s") for name in _TITLES}
        for name, field in self.fields.items():
            form.addRow(_TITLES[name], field)
        self.reset_button = button("Usual timings", lambda: self._show(USUAL_TIMINGS))
        self.reset_button.setAutoDefault(False)
        hint = label(
            "For the whole pipette, travel included. The usual timings are an OT-2’s; "
            "time ten moves of your own for a better estimate.",
            faint=True,
        )
        self.lay_out(hint, form, row(self.reset_button, STRETCH))
        fit_to_screen(self, QSize(380, 280))
        self._show(timings)

    def accept(self) -> None:
        self.chosen.emit(Timings(**{name: field.value() for name, field in self.fields.items()}))
        super().accept()

    def _show(self, timings: Timings) -> None:
        for name, field in self.fields.items():
            field.setValue(getattr(timings, name))
