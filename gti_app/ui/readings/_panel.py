"""From numbers to results: the cut-offs, their plot and the heat map."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from gti_app._errors import InputError
from gti_app.bench.readings.entering import rejudged
from gti_app.bench.readings.judging import Rule, usual_rule, with_channels, with_rule
from gti_app.bench.readings.signal_words import describe_plate
from gti_app.bench.readings.suggested_cutoffs import describe_unclear_split, suggest_control, suggest_target
from gti_app.bench.run.cutoff import Cutoff, Mark
from gti_app.bench.run.plate_controls import Measure
from gti_app.bench.run.plates import Place
from gti_app.bench.run.readout import Readout
from gti_app.bench.run.run import Run
from gti_app.ui.readings._control_rules import ControlRulesDialog
from gti_app.ui.readings._cutoff_plot import CutoffPlot
from gti_app.ui.readings._cutoff_row import CutoffRow
from gti_app.ui.readings._fields import NumberBox
from gti_app.ui.readings._heat_map import HeatMap
from gti_app.ui.state.document import Document
from gti_app.ui.state.selection import Picked
from gti_app.ui.widgets.fitting import WrappingRow
from gti_app.ui.widgets.parts import STRETCH, Notice, button, column, label, row, show_text


def stages_with_readings(run: Run) -> list[int]:
    return [stage.number for stage in run.stages if stage.readout]


class ReadingsPanel(QWidget):
    """Each stage has its own readings. These are the picked well's, or else the latest."""

    def __init__(self, document: Document, plot: CutoffPlot) -> None:
        super().__init__()
        self._document = document
        self._stage, self._with_readings = document.run.first, list[int]()
        self.title, self.plate_figures = label(bold=True), label(faint=True)
        self.target = CutoffRow("Target", "positive", is_optional=False, parent=self)
        self.control = CutoffRow("Internal control", "passes", is_optional=True, parent=self)
        self.grey_zone = NumberBox("Grey zone", least=0)
        self.grey_zone.setToolTip("A well whose target is nearer than this to the cut-off is left unread")
        self.empty = QCheckBox("Empty is no signal")
        self.empty.setToolTip("Otherwise a well with an empty cell is unread")
        self.rules_button = button("Controls…", self._ask_for_rules, "What the control wells must read")
        self.plot, self.heat_map, self.notice = plot, HeatMap(), Notice(wide=True)

        cutoffs = QGridLayout()
        cutoffs.setSpacing(3)
        self.target.add_to(cutoffs, 0)
        self.control.add_to(cutoffs, 1)
        cutoffs.setColumnStretch(1, 1)
        grey_zone = row(label("Grey ±", wrap=False), self.grey_zone, self.rules_button, STRETCH)
        settings = WrappingRow(cutoffs, column(grey_zone, self.empty, STRETCH))
        views = row()
        views.addWidget(self.plot, 5)
        views.addWidget(self.heat_map, 4)
        self.setLayout(column(self.title, settings, self.notice, views, self.plate_figures))
        self.target.shown.setChecked(True)
        self._connect()
        self._follow_run()

    def _connect(self) -> None:
        for line in (self.target, self.control):
            line.channel_chosen.connect(partial(self._choose_channel, line))
            line.changed.connect(partial(self._take_boxes, line))
            line.suggestion_wanted.connect(partial(self._suggest, line))
        self.target.shown.toggled.connect(self._draw)
        self.grey_zone.valueChanged.connect(lambda: self._take_boxes(self.target))
        self.empty.toggled.connect(self._take_empty)
        self.plot.dragged.connect(lambda value: self._shown_row.show_value(value))
        self.plot.dropped.connect(self._drop_line)
        self.plot.restyled.connect(self._draw)
        self.plot.well_clicked.connect(self._pick)
        self.heat_map.clicked.connect(self._pick)
        self._document.changed.connect(self._follow_run)
        self._document.selection.picked_changed.connect(self._follow_stage)

    @property
    def _shown_row(self) -> CutoffRow:
        return self.control if self.control.shown.isChecked() else self.target

    def _cutoff_of(self, line: CutoffRow) -> Cutoff | None:
        readout = self._stage.readout
        return None if readout is None else readout.target if line is self.target else readout.control

    def _follow_run(self) -> None:
        run = self._document.seen
        numbers = stages_with_readings(run)
        is_same = numbers == self._with_readings
        self._stage = run.stage(self._stage.number if is_same else max(numbers, default=0))
        self._with_readings = numbers
        if numbers:
            self._refresh()

    def _follow_stage(self) -> None:
        run, picked = self._document.seen, self._document.selection.picked.of(Picked.POOL)
        stage = run.locate(run.pools.places[min(picked)])[0] if picked else self._stage
        if stage.number != self._stage.number and stage.number in self._with_readings:
            self._stage = stage
            self._refresh()
        elif self._with_readings:
            self._follow_pick()

    def _refresh(self) -> None:
        run, readout = self._document.seen, self._stage.readout
        if readout is None:
            return
        show_text(self.title, (f"Readings of {run.name_of(self._stage)}" if run.has_follow_ups else ""))
        names = [series.name for series in readout.channels]
        is_signal = readout.is_signal or any(cutoff.is_relative for cutoff in readout.cutoffs)
        self.target.offer(*([Measure.FOLD, Measure.EFFECT] if is_signal else []))
        self.control.offer(*([Measure.FOLD] if is_signal else []))
        self.control.shown.setText("Counter-screen" if readout.counter_screen else "Internal control")
        self.target.show_cutoff(readout.target, names)
        self.control.show_cutoff(readout.control, [name for name in names if name != readout.target.channel])
        for part in (self.control.shown, self.control.channel):
            part.setVisible(len(names) > 1)
        with QSignalBlocker(self.grey_zone), QSignalBlocker(self.empty), QSignalBlocker(self.target.shown):
            self.grey_zone.setValue(readout.target.grey_zone)
            self.empty.setChecked(readout.empty_is_no_signal)
            if not readout.control:
                self.target.shown.setChecked(True)
        in_use = [readout.series(cutoff.channel).readings for cutoff in readout.cutoffs]
        self.empty.setVisible(
            any(Mark.EMPTY in map(readings.get, self._stage.well_results) for readings in in_use)
        )
        unclear, is_guess = (
            describe_unclear_split(self._stage),
            any(each.is_guess for each in readout.cutoffs),
        )
        if is_guess:
            self.notice.say(f"The cut-off is a guess. {unclear}".strip(), "Confirm it", self._confirm)
        else:
            self.notice.say(unclear)
        self.rules_button.setVisible(bool(self._stage.controls) or is_signal)
        self._draw()

    def _draw(self) -> None:
        stage, cutoff = self._stage, self._cutoff_of(self._shown_row)
        if stage.readout and cutoff:
            self.plot.show_readings(stage, stage.readout, cutoff)
            self._follow_pick()

    def _follow_pick(self) -> None:
        """The heat map turns to the plate of the picked wells."""
        stage, cutoff = self._stage, self._cutoff_of(self._shown_row)
        if stage.readout and cutoff:
            own, pools = (
                self._document.seen.pools_of(self._stage),
                self._document.selection.picked.of(Picked.POOL),
            )
            picked = [stage.pools.places[pool - own.start] for pool in pools if pool in own]
            plate = min(picked).plate if picked else min(self.heat_map.plate, len(stage.pools.plates) - 1)
            self.heat_map.show_series(
                stage.readout.series(cutoff.channel), stage.pools.shape, plate, stage.well_results
            )
            self.heat_map.title = f"Plate {plate + 1}" if len(stage.pools.plates) > 1 else ""
            figures = describe_plate(stage.readout, plate) if stage.readout.is_signal else ""
            show_text(self.plate_figures, figures and f"{self.heat_map.title or 'This plate'}: {figures}")
            self.heat_map.outline(picked)
            self.plot.outline(picked)

    def _pick(self, place: Place) -> None:
        run = self._document.seen
        pool = run.pools.index_at.get(place.shifted(run.plates_of(self._stage).start))
        self._document.selection.pick(Picked.POOL, () if pool is None else [pool])

    def _choose_channel(self, line: CutoffRow, name: str | None) -> None:
        stage = self._stage
        if stage.readout:
            target = name if line is self.target and name else stage.readout.target.channel
            control = name if line is self.control else stage.readout.control_channel
            self._apply(
                "change of channel",
                with_channels(stage.readout, stage, target, None if control == target else control),
            )
            line.shown.setChecked(name is not None)

    def _take_boxes(self, line: CutoffRow) -> None:
        if cutoff := self._cutoff_of(line):
            rule = Rule(line.chosen_side, line.value.value(), line.chosen_measure)
            if rule.measure is not cutoff.measure and self._stage.readout:  # the number means nothing there
                rule = usual_rule(self._stage.readout, cutoff, rule)
            grey_zone = self.grey_zone.value() if line is self.target else 0
            self._take_rule(line, replace(cutoff, grey_zone=grey_zone), rule, is_guess=False)

    def _take_rule(self, line: CutoffRow, cutoff: Cutoff, rule: Rule, is_guess: bool) -> None:
        try:
            self._set(line, replace(with_rule(cutoff, rule), is_guess=is_guess))
        except InputError as error:
            self._refuse(error)

    def _drop_line(self, value: float) -> None:
        if cutoff := self._cutoff_of(self._shown_row):
            self._take_rule(self._shown_row, cutoff, Rule(cutoff.side, value, cutoff.measure), is_guess=False)

    def _suggest(self, line: CutoffRow) -> None:
        stage, cutoff = self._stage, self._cutoff_of(line)
        if stage.readout and cutoff:
            suggest = suggest_target if line is self.target else suggest_control
            new = suggest(stage.readout.series(cutoff.channel), stage)
            side = (
                new.side if stage.controls or cutoff.is_relative else cutoff.side
            )  # else only the user knows
            self._take_rule(line, cutoff, Rule(side, new.value, new.measure), is_guess=True)

    def _set(self, line: CutoffRow, cutoff: Cutoff) -> None:
        if readout := self._stage.readout:
            line.shown.setChecked(True)
            changed = (
                replace(readout, target=cutoff) if line is self.target else replace(readout, control=cutoff)
            )
            self._apply("change of cut-off", changed)

    def _confirm(self) -> None:
        if readout := self._stage.readout:
            control = replace(readout.control, is_guess=False) if readout.control else None
            self._apply(
                "confirmation of a cut-off",
                replace(readout, target=replace(readout.target, is_guess=False), control=control),
            )

    def _ask_for_rules(self) -> None:
        if readout := self._stage.readout:
            dialog = ControlRulesDialog(readout, self)
            dialog.chosen.connect(partial(self._apply, "change of the controls' rules"))
            dialog.open()

    def _take_empty(self, is_no_signal: bool) -> None:
        if readout := self._stage.readout:
            self._apply("change for empty cells", replace(readout, empty_is_no_signal=is_no_signal))

    def _apply(self, description: str, readout: Readout) -> None:
        if readout != self._stage.readout:
            try:
                self._document.edit_seen(
                    description, rejudged(self._document.seen, self._stage.with_readout(readout))
                )
            except InputError as error:  # it would not suit the run's other plates
                self._refuse(error)

    def _refuse(self, error: InputError) -> None:
        self._refresh()
        self.notice.say(f"Nothing was changed: {error}.")
