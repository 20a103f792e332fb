"""Whether to name the inhibitors, and by which route."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QRadioButton, QWidget

from gti_app.bench.planning.alternatives import ROUTES, RoutePrices, price_routes
from gti_app.bench.planning.request import Request
from gti_app.bench.words import counted
from gti_app.model.need import Find, Route
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.parts import column, holding, label

_TIPS = {
    Route.INTERNAL: "The assay itself shows which wells are inhibited",
    Route.SPIKE: "You add a known positive to some further wells",
    Route.NONE: "Every sample must meet a positive one, so a plate without a positive names nobody",
}


class RouteBox(QWidget):
    route_chosen = Signal(object)  # a Route

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._task = Task(document)
        self._priced: Request | None = None
        self.wanted = QCheckBox("&Name the inhibitors too")
        self.wanted.setToolTip("Positives are found despite inhibitors either way")
        self.routes = {route: QRadioButton(name) for route, name in ROUTES.items()}
        for route, option in self.routes.items():
            option.setToolTip(_TIPS[route])
            option.clicked.connect(lambda _=False, route=route: self.route_chosen.emit(route))
        self.advice = label(faint=True)
        options = column(*self.routes.values(), self.advice)
        options.setContentsMargins(18, 0, 0, 0)
        options.setSpacing(2)
        self._options = holding(options)
        self.setLayout(column(self.wanted, self._options))

    def show_request(self, request: Request, is_locked: bool) -> None:
        with QSignalBlocker(self.wanted):
            self.wanted.setChecked(request.need.find is Find.BOTH)
        has_a_choice = (
            request.need.find is Find.BOTH and bool(request.need.bounds.inhibitors) and not is_locked
        )
        self._options.setVisible(has_a_choice)
        self.routes[request.need.control].setChecked(True)
        if has_a_choice and request != self._priced:
            self._priced = request
            self._show_prices(None)
            self._task.start(partial(price_routes, request), self._show_prices, self.advice.setText)

    def _show_prices(self, prices: RoutePrices | None) -> None:
        for route, option in self.routes.items():
            wells = prices.wells[route] if prices else None
            cost = counted(wells, "well") if wells else "impossible" if prices else "…"
            option.setText(f"{ROUTES[route]}: {cost}")
        best = prices.recommended if prices else None
        self.advice.setText(f"Recommended for your assay: {ROUTES[best].lower()}" if best else " ")
