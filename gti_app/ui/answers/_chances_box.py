"""The switch for estimated chances, the three rates that they assume, and how far to trust them."""

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from gti_app.bench.answers.chance_words import describe_method, findings, unsettled_warning
from gti_app.bench.readings.strengths import Measured
from gti_app.bench.words import capitalised
from gti_app.ui.state.document import Document
from gti_app.ui.state.estimator import Estimator
from gti_app.ui.widgets.forms import RATE_FIELDS, PercentBox
from gti_app.ui.widgets.parts import STRETCH, Notice, ProgressStrip, column, holding, label, row, show_text


class EstimateBox(QWidget):
    def __init__(self, document: Document, estimator: Estimator) -> None:
        super().__init__()
        self._document, self._estimator = document, estimator
        self.switch = QCheckBox("Estimate chances")
        self.switch.setToolTip(
            "Each sample's chance of being positive or an inhibitor, whatever the bounds.\n"
            "It orders the retest list, and changes no call."
        )
        self.switch.clicked.connect(estimator.switch)
        self.strength = QCheckBox()
        self.strength.setToolTip("Pools that share a positive should be about equally strong")
        self.strength.clicked.connect(estimator.set_use_strength)

        self.rates = {name: PercentBox() for name in RATE_FIELDS}
        grid = QGridLayout()
        grid.setVerticalSpacing(0)
        grid.setContentsMargins(0, 0, 0, 0)
        for position, (name, (keyed_title, tip)) in enumerate(RATE_FIELDS.items()):
            title = keyed_title.replace("&", "")
            box = self.rates[name]
            box.setAccessibleName(title)
            box.setToolTip(tip)
            box.valueChanged.connect(lambda percent, name=name: estimator.set_rate(name, percent / 100))
            grid.addWidget(label(title, faint=True, wrap=False), 0, position)
            grid.addWidget(box, 1, position)
            grid.setColumnStretch(position, 1)
        self._rate_grid = holding(grid)
        self.method, self.notice, self.findings = label(faint=True), Notice(wide=True), Notice()
        self.progress = ProgressStrip(estimator.task, estimator.cancel)
        layout = column(
            row(self.switch, STRETCH, self.strength),
            self._rate_grid,
            self.method,
            self.progress,
            self.notice,
            self.findings,
        )
        layout.setSpacing(3)
        self.setLayout(layout)
        estimator.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        estimator, chances = self._estimator, self._estimator.chances
        self.switch.setChecked(estimator.is_on)
        self._rate_grid.setVisible(estimator.is_on)
        for name, rate in estimator.rates.items():
            self.rates[name].show_share(rate)
        measured = Measured.of(self._document.run) if estimator.is_on else None
        self.strength.setVisible(measured is not None)
        self.strength.setText("Use Ct values" if measured and measured.scale.is_ct else "Use signal strength")
        self.strength.setChecked(estimator.use_strength)

        unsettled = unsettled_warning(chances) if chances else ""
        show_text(self.method, f"{describe_method(chances)}." if chances and not unsettled else "")
        run, calls = self._document.run, self._document.calls
        self.findings.say("\n".join(findings(run, calls, chances)) if chances and calls else "")
        if estimator.problem:
            self.notice.say(f"{capitalised(estimator.problem).rstrip('.')}.", "Try again", estimator.restart)
        else:
            self.notice.say(unsettled, "Refine", estimator.sample_longer)
