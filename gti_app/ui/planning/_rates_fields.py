"""What a screening is planned from: the rates, the limits, the prices and the assay's sensitivity."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from gti_app._errors import InputError
from gti_app._limits import MAX_SAMPLES
from gti_app.bench.planning.request import Request
from gti_app.bench.words import counted
from gti_app.model import Pcr, Rates
from gti_app.model.kinds.pcr import TYPICAL_CTS
from gti_app.model.pipetting import Pipette
from gti_app.model.screening.settings import MAX_ROUNDS, Method
from gti_app.ui.files.questions import Questions
from gti_app.ui.planning._past_cts import PastCtsDialog
from gti_app.ui.planning._signal_fields import SIGNAL
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.forms import (
    RATE_FIELDS,
    DecimalBox,
    Fold,
    PercentBox,
    add_field,
    choice,
    show_value,
    spin_box,
)
from gti_app.ui.widgets.parts import button

_ERRORS = {
    "false_negative_rate": ("False negatives", "The share of positive wells that read negative"),
    "false_positive_rate": ("False positives", "The share of negative wells that read positive"),
}
_PRICES = {"well": ("A well", 1), "tip": ("A tip", 0.01), "hour": ("An hour", 5)}
_PIPETTES = {"1 channel": Pipette.SINGLE, "8 channels": Pipette.EIGHT, "8 and 12": Pipette.EIGHT_AND_TWELVE}
_KINDS = {"PCR, with Cts": "pcr", "Yes or no": "yes-no", SIGNAL: "signal"}
_METHODS = {
    "The cheapest": Method.BEST,
    "Dorfman": Method.DORFMAN,
    "Plate array": Method.ARRAY,
    "Each alone": Method.INDIVIDUAL,
}
_HIGHEST_PRICE = 1e9


class RateBoxes:
    """Each box changes only its own rate, so the others keep digits that no box shows."""

    def __init__(self, document: Document, form: QFormLayout) -> None:
        self._document = document
        self.boxes: dict[str, PercentBox] = {}
        self.add(form, RATE_FIELDS)

    def add(self, form: QFormLayout, fields: dict[str, tuple[str, str]]) -> None:
        for name, (title, tip) in fields.items():
            box = self.boxes[name] = add_field(form, title, PercentBox(), tip)
            box.valueChanged.connect(partial(self._take, name))

    def show_rates(self, rates: Rates) -> None:
        for name, box in self.boxes.items():
            box.show_share(getattr(rates, name) or 0)

    def change(self, **rates: Any) -> None:
        terms = self._document.terms
        try:
            self._document.expect(replace(terms, rates=replace(terms.rates, **rates)))
        except InputError as error:
            self._document.refuse(f"{error}. Lower one of them first.")

    def _take(self, name: str, percent: float) -> None:
        self.change(**{name: self.boxes[name].share})


class RatesFields:
    """`rows` are in the panel's form. The panel places `folds`."""

    def __init__(self, document: Document, form: QFormLayout, questions: Callable[[], Questions]) -> None:
        self._document, self._questions = document, questions
        self.rates = RateBoxes(document, form)
        rounds = {counted(count, "round"): count for count in range(1, MAX_ROUNDS + 1)}
        self.kind = choice(
            form,
            "&Kind",
            _KINDS,
            "PCR counts what pools dilute away. Spots or light go by each plate's controls",
        )
        self.rounds = choice(form, "Ro&unds", rounds, "More rounds take fewer wells, and longer to an answer")
        self.pipette = choice(
            form, "Pipe&tte", _PIPETTES, "Several channels take more wells, and far less time"
        )
        self.rows: tuple[QWidget, ...] = (*self.rates.boxes.values(), self.kind, self.rounds, self.pipette)
        self.limits, self.pricing, self.sensitivity = self.folds = (
            Fold("Limits"),
            Fold("Prices"),
            Fold("Sensitivity of the assay"),
        )
        self.parts: tuple[QWidget, ...] = self.folds
        self._add_limits(self.limits.form)
        self._add_prices(self.pricing.form)
        self._add_sensitivity(self.sensitivity.form)
        self.rounds.currentIndexChanged.connect(lambda: self._change(rounds=self.rounds.currentData()))
        self.kind.currentIndexChanged.connect(self._take_kind)
        self.pipette.currentIndexChanged.connect(self._take_pipette)

    def show_request(self, request: Request, is_locked: bool) -> None:
        terms = self._document.terms
        self.rates.show_rates(terms.rates)
        show_value(self.kind, "signal" if request.assay.is_signal else "pcr" if terms.pcr else "yes-no")
        show_value(self.method, terms.method)
        show_value(self.rounds, terms.rounds)
        show_value(self.pipette, request.assay.pipetting.pipette)
        show_value(self.pool_size, terms.max_pool_size)
        self.missed.show_share(terms.max_missed)
        for name, box in self.prices.items():
            show_value(box, getattr(terms.prices, name))
        is_separate = any(getattr(terms.rates, name) is not None for name in _ERRORS)
        with QSignalBlocker(self.separate):
            self.separate.setChecked(is_separate)
        for name in _ERRORS:
            self.sensitivity.form.setRowVisible(self.rates.boxes[name], is_separate)
            if is_separate:
                self.rates.boxes[name].show_share(self._stated_errors[name])
        own = terms.pcr or terms.dilution
        known = (
            "" if not own else " (typical)" if own.past_cts == TYPICAL_CTS else f" ({len(own.past_cts):,})"
        )
        self.past_cts_button.setText(f"Cts of past positives{known}…")
        self.sensitivity.form.setRowVisible(self.past_cts_button, not request.assay.is_signal)
        self.pipette.setEnabled(not is_locked)
        is_a_sum = any(target.prevalence is not None for target in request.assay.targets)
        self.rates.boxes["prevalence"].setEnabled(not is_a_sum)

    def _add_limits(self, form: QFormLayout) -> None:
        self.pool_size = spin_box(form, "Pool size ≤", 1, MAX_SAMPLES, "Dilution costs sensitivity")
        self.missed = add_field(form, "Missed ≤", PercentBox(), "The share of positives that may be missed")
        self.missed.setMaximum(99)
        self.method = choice(form, "Method", _METHODS, "A fixed procedure keeps its usual rule")
        self.method.currentIndexChanged.connect(
            lambda: self._change(method=Method(self.method.currentData()))
        )
        self.pool_size.valueChanged.connect(lambda size: self._change(max_pool_size=size))
        self.missed.valueChanged.connect(lambda: self._change(max_missed=self.missed.share))

    def _add_prices(self, form: QFormLayout) -> None:
        self.prices = {
            name: add_field(form, title, DecimalBox(_HIGHEST_PRICE, step), "In any one currency")
            for name, (title, step) in _PRICES.items()
        }
        for name, box in self.prices.items():
            box.valueChanged.connect(partial(self._take_price, name))

    def _add_sensitivity(self, form: QFormLayout) -> None:
        self.separate = QCheckBox("It errs more one way")
        self.separate.setToolTip("State false negatives and false positives apart")
        self.separate.toggled.connect(self._take_separate)
        form.addRow(self.separate)
        self.rates.add(form, _ERRORS)
        self.past_cts_button = button(
            "", self._ask_for_cts, "They tell how many positives a pool dilutes out of sight"
        )
        form.addRow(self.past_cts_button)

    def _change(self, **terms: Any) -> None:
        self._document.expect(replace(self._document.terms, **terms))

    def _take_kind(self) -> None:
        kind = self.kind.currentData()
        self._document.take_kind(kind == "signal", Pcr() if kind == "pcr" else None)

    def _take_pcr(self, pcr: Pcr | None) -> None:
        self._document.take_kind(False, pcr)

    def _take_price(self, name: str, price: float) -> None:
        self._change(prices=replace(self._document.terms.prices, **{name: price}))

    def _take_pipette(self) -> None:
        request = self._document.request
        setup = replace(request.assay.pipetting, pipette=Pipette(self.pipette.currentData()))
        self._document.ask_for(request.with_settings(pipetting=setup))

    def _take_separate(self, is_separate: bool) -> None:
        self.rates.change(**(self._stated_errors if is_separate else dict.fromkeys(_ERRORS)))

    @property
    def _stated_errors(self) -> dict[str, float]:
        """As the plan takes them, whether they were stated apart or not."""
        confusion = self._document.terms.rates.confusion(self._document.request.assay.internal_control)
        return dict(zip(_ERRORS, (float(confusion[1, 0]), float(confusion[0, 1])), strict=True))

    def ask_with_control(self, internal_control: bool) -> None:
        self._document.ask_for(self._document.request.with_settings(internal_control=internal_control))

    def _ask_for_cts(self) -> None:
        dialog = PastCtsDialog(self._document, self._questions(), self.past_cts_button.window())
        dialog.chosen.connect(self._take_pcr)
        dialog.open()
