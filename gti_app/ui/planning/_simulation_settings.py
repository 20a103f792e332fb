"""What the Simulate view asks: the truth behind the plates, as counts or as rates."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QSpinBox, QWidget

from gti_app._limits import DEFAULT_TIME_LIMIT
from gti_app.bench.planning import simulation
from gti_app.bench.planning.batches import BatchSimulation
from gti_app.bench.planning.simulation import PlateSimulation
from gti_app.bench.run.run import Run
from gti_app.model import Rates
from gti_app.model.simulation.outcomes import PLATE_TIME_LIMIT, USUAL_PLATES, Experiment
from gti_app.ui.widgets.forms import RATE_FIELDS, PercentBox, add_field
from gti_app.ui.widgets.parts import STRETCH, label, row


class SimulationSettings(QWidget):
    changed = Signal()

    def simulation(self, run: Run) -> PlateSimulation | BatchSimulation | None:
        raise NotImplementedError


class TrueCounts(SimulationSettings):
    def __init__(self) -> None:
        super().__init__()
        self._usual: Experiment | None = None  # what the run alone asks for
        self.inhibitors, self.errors, self.seed = QSpinBox(), QSpinBox(), QSpinBox(maximum=9999)
        self.plates, self.time_limit = QComboBox(), QComboBox()
        self.plates.addItem(f"up to {USUAL_PLATES}", None)
        for count in (USUAL_PLATES, 1000, 5000):
            self.plates.addItem(f"{count:,}", count)
        for seconds in (PLATE_TIME_LIMIT, 5, DEFAULT_TIME_LIMIT):
            self.time_limit.addItem(f"{seconds:g} s", seconds)
        settings = row(
            *_named("True inhibitors", self.inhibitors, "How many inhibitors each simulated plate holds"),
            *_named("Wrong wells", self.errors, "How many wells read wrong on each simulated plate"),
            *_named("Plates", self.plates, "For each number of positives; more narrow the intervals"),
            *_named("Time limit", self.time_limit, "For decoding one plate"),
            *_named("Seed", self.seed, "The same seed draws the same plates"),
            STRETCH,
        )
        self.setLayout(settings)
        for box in (self.inhibitors, self.errors, self.seed):
            box.valueChanged.connect(self.changed)
        for choice in (self.plates, self.time_limit):
            choice.currentIndexChanged.connect(self.changed)

    def simulation(self, run: Run) -> PlateSimulation | None:
        """A true number follows its bound when that changes, and otherwise stays as the user set it."""
        if (bounds := run.assay.bounds) is None:
            return None
        old, usual = self._usual, simulation.experiment_on(run, bounds)
        with QSignalBlocker(self.inhibitors), QSignalBlocker(self.errors):
            self.inhibitors.setMaximum(usual.design.sample_count)
            self.errors.setMaximum(usual.design.pool_count)
            if old is None or usual.true_inhibitors != old.true_inhibitors:
                self.inhibitors.setValue(usual.true_inhibitors)
            if old is None or usual.true_errors != old.true_errors:
                self.errors.setValue(usual.true_errors)
        self._usual = usual
        experiment = replace(
            simulation.experiment_on(run, bounds, self.inhibitors.value(), self.errors.value()),
            plates=self.plates.currentData(),
            time_limit=self.time_limit.currentData(),
            seed=self.seed.value(),
        )
        return PlateSimulation(experiment)


class TrueRates(SimulationSettings):
    def __init__(self) -> None:
        super().__init__()
        self._expected: Rates | None = None
        form = QFormLayout()
        self.boxes = {
            name: add_field(form, f"{title.replace('&', '')}, in truth", PercentBox())
            for name, (title, _) in RATE_FIELDS.items()
        }
        self.setLayout(row(form, STRETCH))
        for box in self.boxes.values():
            box.valueChanged.connect(self.changed)

    def simulation(self, run: Run) -> BatchSimulation | None:
        if (terms := run.assay.terms) is None:
            return None
        if terms.rates != self._expected:
            self._expected = terms.rates
            for name, box in self.boxes.items():
                box.show_share(getattr(terms.rates, name))
        return BatchSimulation.of(run, terms, {name: box.share for name, box in self.boxes.items()})


def _named(name: str, control: QWidget, tip: str) -> tuple[QWidget, QWidget]:
    title = label(name, wrap=False)
    title.setBuddy(control)
    control.setToolTip(tip)
    return title, control
