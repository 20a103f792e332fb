"""Records a slip of one sample or of a whole move, or takes one back."""

from functools import partial

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QComboBox, QLineEdit, QRadioButton, QWidget

from gti_app._errors import InputError
from gti_app.bench.pipetting.lanes import LANE_NOUNS, lane_label
from gti_app.bench.pipetting.moves import lane_of
from gti_app.bench.pipetting.slips import with_move_slip, with_slip
from gti_app.bench.pipetting.steps import PipettingStep, slips_in, source_lane, step_title
from gti_app.bench.pipetting.transfers import TransferPlan
from gti_app.bench.run.bench_work import Portion
from gti_app.bench.run.plates import Place
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.model.pipetting import Head
from gti_app.ui.pipetting._dialog import Dialog
from gti_app.ui.widgets.fitting import fit_to_screen
from gti_app.ui.widgets.parts import button, column, label, row


class SlipDialog(Dialog):
    chosen = Signal(str, object)  # what was done, and the run after it

    def __init__(
        self, run: Run, stage: Stage, plan: TransferPlan, step: PipettingStep, parent: QWidget
    ) -> None:
        super().__init__("Record a slip", "Record", parent)
        self._run, self._stage, self._plan, self._step = run, stage, plan, step
        self.who = QComboBox()
        self.who.setAccessibleName("What went astray")
        if step.head is not Head.ONE:
            self.who.addItem(f"The whole {LANE_NOUNS[step.head]}")
        for liquid in step.liquids:
            self.who.addItem(f"Only {plan.name_of(liquid)}", liquid)
        self.who.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.who.setMinimumContentsLength(14)
        self.also, self.missed = QRadioButton("&also went into"), QRadioButton("&missed")
        self.also.setChecked(True)
        self.wells = QLineEdit()
        self.wells.setAccessibleName("Wells")
        recorded = column()
        self.take_back_buttons = []
        for description, portions in slips_in(run, stage, step).items():
            take_back = button("Take back", partial(self._take_back, portions))
            take_back.setAutoDefault(False)
            self.take_back_buttons.append(take_back)
            line = row(text := label(description), take_back)
            line.setStretchFactor(text, 1)
            recorded.addLayout(line)
        hint = label("The calls will then rest on the pools as you really made them.", faint=True)
        title = label(step_title(plan, step), scale=1.3, bold=True)
        self.lay_out(title, row(self.who, self.also, self.missed, self.wells), hint, recorded)
        self.who.setVisible(self.who.count() > 1)
        self.who.currentIndexChanged.connect(self._show_example)
        self._show_example()
        fit_to_screen(self, QSize(600, 180))
        self.wells.setFocus()

    def accept(self) -> None:
        liquid, wells, went_in = self.who.currentData(), self.wells.text().strip(), self.also.isChecked()
        try:
            if liquid is None:
                run = with_move_slip(
                    self._run, self._stage, source_lane(self._plan, self._step), wells, went_in=went_in
                )
            else:
                run = with_slip(self._run, self._stage, liquid, wells, went_in=went_in)
        except InputError as error:
            self.refuse(error)
        else:
            self.chosen.emit("slip", run)
            super().accept()

    def _show_example(self) -> None:
        layout, head, example = self._stage.pools, self._step.head, "C7"
        if self.who.currentData() is None:
            example = lane_label(lane_of(head, Place(0, 2, 6), layout), layout.shape)
        several = len(layout.plates) > 1
        self.wells.setPlaceholderText(
            f"2:{example} for the second plate" if several else f"such as {example}"
        )

    def _take_back(self, portions: set[Portion]) -> None:
        self.chosen.emit("taking back a slip", self._run.with_stage(self._stage.with_slips_toggled(portions)))
        super().accept()
