"""What a guarantee is asked for: the bounds, the naming of inhibitors and the bench's limits."""

from collections.abc import Callable
from dataclasses import astuple
from typing import Any

from PySide6.QtWidgets import QFormLayout, QWidget

from gti_app._limits import MAX_BOUND, MAX_SAMPLES, MAX_WELLS
from gti_app.bench.bases.changes import meeting, within
from gti_app.bench.planning.request import Request
from gti_app.model import Bounds
from gti_app.model.need import NO_LIMITS, Find, Limits, Need, Route
from gti_app.ui.planning._rates_fields import RateBoxes
from gti_app.ui.planning._route_box import RouteBox
from gti_app.ui.planning._signal_fields import SIGNAL
from gti_app.ui.planning._suggested_bounds import BoundsHelp
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.forms import Fold, choice, show_value, spin_box
from gti_app.ui.widgets.parts import button


class BoundsFields:
    """`rows` are in the panel's form. The panel places `naming` and `folds`."""

    def __init__(self, document: Document, form: QFormLayout, redesign: Callable[[Request], object]) -> None:
        self._document, self._redesign = document, redesign
        self.positives = spin_box(form, "&Positives ≤", 0, MAX_BOUND, "The most positive samples you expect")
        self.inhibitors = spin_box(
            form, "&Inhibitors ≤", 0, MAX_BOUND, "The most samples that silence every pool they are in"
        )
        self.errors = spin_box(form, "&Wrong wells ≤", 0, MAX_BOUND, "The most wells that may read wrong")
        self.help_button = button("Help me choose…", self._help, "Suggests bounds from the rates you expect")
        form.addRow("", self.help_button)
        kinds = {"Cts, or yes or no": False, SIGNAL: True}
        self.kind = choice(form, "Kind", kinds, "Spots or light go by each plate's controls")
        self.kind.currentIndexChanged.connect(lambda: document.take_kind(self.kind.currentData(), None))
        self.naming = RouteBox(document)

        self.limits = Fold("Limits of your bench")
        limits = self.limits.form
        self.pool_size = spin_box(limits, "Pool size ≤", 0, MAX_SAMPLES, "Dilution costs sensitivity")
        self.most_wells = spin_box(limits, "Wells ≤", 0, MAX_WELLS, "Too few give an economy design")
        self.most_pools = spin_box(limits, "Pools a sample ≤", 0, MAX_WELLS, "Each takes some of the sample")
        self._bounds = (self.positives, self.inhibitors, self.errors)
        self._limits = (self.pool_size, self.most_wells, self.most_pools)
        for box in self._limits:
            box.setSpecialValueText("any")
        expected = Fold("Rates that you expect")
        self.rates = RateBoxes(document, expected.form)
        self.rows: tuple[QWidget, ...] = (*self._bounds, self.help_button, self.kind)
        self.folds: tuple[QWidget, ...] = (self.limits, expected)
        self.parts: tuple[QWidget, ...] = (*self.folds, self.naming)

        for box in (*self._bounds, *self._limits):
            box.valueChanged.connect(lambda: self._ask())
        self.naming.wanted.toggled.connect(
            lambda: self.ask_with_control(document.request.assay.internal_control)
        )
        self.naming.route_chosen.connect(self._ask_for_route)

    def show_request(self, request: Request, is_locked: bool) -> None:
        values = (*astuple(request.need.bounds), *(limit or 0 for limit in astuple(request.assay.limits)))
        for box, value in zip((*self._bounds, *self._limits), values, strict=True):
            show_value(box, value)
        show_value(self.kind, request.assay.is_signal)
        self.rates.show_rates(self._document.terms.rates)
        self.naming.show_request(request, is_locked)
        if request.assay.limits != NO_LIMITS:  # a limit in force is never out of sight
            self.limits.button.setChecked(True)
        for box in self._limits:
            box.setEnabled(not is_locked)

    def ask_with_control(self, internal_control: bool) -> None:
        """Without a control, the usual way to name inhibitors is the spike."""
        spike = self.naming.wanted.isChecked() and not internal_control
        self._ask(internal_control=internal_control, spike=spike)

    def _ask(self, **changes: Any) -> None:
        request = within(self._document.request, Bounds(*(box.value() for box in self._bounds)))
        find = Find.BOTH if self.naming.wanted.isChecked() else Find.POSITIVES
        limits = Limits(*(box.value() or None for box in self._limits))
        self._document.ask_for(request.with_settings(find=find, limits=limits, **changes))

    def _ask_for_route(self, route: Route) -> None:
        self._ask(internal_control=route is Route.INTERNAL, spike=route is Route.SPIKE)

    def _help(self) -> None:
        document, request = self._document, self._document.request
        wells = None if document.awaits_design else len(document.run.pools)
        dialog = BoundsHelp(self.help_button.parentWidget(), request.need, wells, document.terms.rates)
        dialog.chosen.connect(lambda need: self._take_suggestion(request, need))
        dialog.chosen.connect(lambda: self.rates.change(**dialog.shares))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _take_suggestion(self, request: Request, need: Need) -> None:
        if suggested := meeting(request, need):
            self._redesign(suggested)
        else:
            self._document.refuse(
                f"That takes batches of {need.samples:,}. Split your sample list, and import one batch."
            )
