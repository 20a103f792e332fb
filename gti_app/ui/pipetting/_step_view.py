"""One step of the plan, large enough to read at arm's length."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from gti_app.bench.pipetting.steps import (
    PipettingStep,
    describe_delivery,
    describe_destinations,
    describe_liquids,
    describe_source,
    describe_source_plate,
    slips_in,
    sources_of,
    step_title,
)
from gti_app.bench.pipetting.summary import describe_controls
from gti_app.bench.pipetting.transfers import TransferPlan
from gti_app.bench.pipetting.walk import Walk
from gti_app.model.pipetting import Head
from gti_app.ui.pipetting._step_plates import StepPlates
from gti_app.ui.widgets.parts import FittedScrollArea, column, holding, label, row, show_text
from gti_app.ui.widgets.well_art import Look

_WELLS_HEIGHT, _GAP = 160, 16


class StepView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title = label(scale=2.6, bold=True)
        self.remark = label(scale=1.2, bold=True)
        self.origin, self.into = label(scale=1.3), label(scale=1.3)
        self.source, self.destinations = label(scale=4.6, bold=True), label(scale=2.6, bold=True)
        self.destinations.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._wells = FittedScrollArea(self.destinations, most=_WELLS_HEIGHT)
        self.source_plate, self.pool_plates = StepPlates("Source plate"), StepPlates("Pool plates")
        self._sides = holding(sides := row())
        sides.addLayout(column(self.origin, self.source, self.source_plate), 1)
        sides.addSpacing(_GAP)
        sides.addLayout(column(self.into, self._wells, self.pool_plates), 2)
        layout = column(self.title, self.remark)
        layout.addWidget(self._sides, 100)
        layout.addStretch(1)
        self.setLayout(layout)

    def show_step(self, walk: Walk | None) -> None:
        step = walk.step if walk else None
        self._sides.setVisible(step is not None)
        if walk is None:
            self.title.clear()
            show_text(self.remark, "")
        elif step is None:
            self.title.setText("No sample" if walk.is_lost else "All done")
            finish = (
                f"{describe_controls(walk.plan.stage)} Mix, run the assay, and enter its results under Read."
            )
            show_text(self.remark, "Scan again, or press Backspace." if walk.is_lost else finish.strip())
        else:
            self.title.setText(step_title(walk.plan, step))
            slips = slips_in(walk.plan.run, walk.plan.stage, step)
            remarks = (["✓ Already pipetted."] if walk.is_done(step) else []) + [f"{text}." for text in slips]
            show_text(self.remark, " ".join(remarks))
            self._show_source(walk, step)
            self._show_destinations(walk.plan, step)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_destinations()

    def _fit_destinations(self) -> None:
        """A well that is scrolled out of sight would be missed, so the type shrinks first."""
        font, width = self.title.font(), 2 * (self.width() - _GAP) // 3 - _GAP
        for share in (1, 0.8, 0.65, 0.5, 0.4):
            font.setPointSizeF(self.title.font().pointSizeF() * share)
            self.destinations.setFont(font)
            if self.destinations.heightForWidth(width) <= _WELLS_HEIGHT:
                break
        self._wells.fit()

    def _show_source(self, walk: Walk, step: PipettingStep) -> None:
        plan, place = walk.plan, step.source
        is_whole = step.head is not Head.ONE
        origin = describe_source_plate(plan, place) if place else "From its"
        self.origin.setText(describe_liquids(plan, step) if is_whole else origin)
        show_text(self.source, "" if is_whole else describe_source(plan, step))
        own = [other for other in walk.steps if place and other.source and other.source.plate == place.plate]
        looks = {
            source: Look.UNREAD if walk.is_done(other) else Look.FILLED
            for other in sorted(
                own, key=walk.is_done, reverse=True
            )  # a sample is done when all its steps are
            for source in sources_of(plan, other)
        }
        shape = plan.source_plates[place.plate].shape if place else plan.wells.samples.shape
        self.source_plate.mark(shape, looks, sources_of(plan, step), [])

    def _show_destinations(self, plan: TransferPlan, step: PipettingStep) -> None:
        layout, titles = plan.wells.pools, [plate.name for plate in plan.pool_plates]
        self.into.setText(describe_delivery(plan, step))
        self.destinations.setText(describe_destinations(plan, step))
        self._fit_destinations()
        marked = [layout.places[pool] for pool in step.pools]
        self.pool_plates.mark(layout.shape, dict.fromkeys(layout.places, Look.FILLED), marked, titles)
