"""One small instance of the paper's scheme, from its matrices to its answer."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QFormLayout, QLayout, QWidget

from gti_app.bench.paper import charts, decoding_charts, walk
from gti_app.bench.paper.decoding_charts import BlockFilter
from gti_app.model.paper.small_instance import Scenario, Trace
from gti_app.ui.paper.chart_view import ChartView
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.forms import choice
from gti_app.ui.widgets.parts import STRETCH, Notice, announce, column, holding, label, row
from gti_app.ui.widgets.views import View, Views

_ROLE_KEYS = {"+": walk.POSITIVE, "x": walk.INHIBITOR, "-": walk.NEGATIVE}


class WalkPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._task, self._examples = Task(document), walk.examples()
        self._scenario = Scenario()
        self._trace: Trace | None = None

        self.samples = ChartView("Samples to plant", lines=1.5, is_whole=True)
        form = QFormLayout()
        form.setVerticalSpacing(3)
        self.example = choice(form, "&Example", {title: title for title in self._examples})
        self.example.setPlaceholderText("Your own")
        self.findings = {title: label() for title in walk.FINDINGS}
        for title, finding in self.findings.items():
            form.addRow(title, finding)
        self._problem = Notice(wide=True)
        planting = _halves(column(label(walk.invitation()), self.samples, STRETCH), form)

        self.code, self.m = ChartView("The code", lines=1.6), ChartView("Matrix M", marks_its_row=True)
        self.m_again = ChartView("Rows of M", marks_its_row=True)
        self.s = ChartView("Matrix S", is_whole=True)
        self.block = ChartView("Block of tests", is_whole=True)
        self.m_blocks, self.g_blocks = ChartView("Blocks of M ⊚ S"), ChartView("Blocks of G ⊚ S")
        self.positives = ChartView("Candidate positives", lines=4)
        self.inhibitors = ChartView("Candidate inhibitors", lines=4)
        self.m_filter, self.g_filter = self._filter(BlockFilter.POSITIVE), self._filter(BlockFilter.MEETING)
        pictures = (
            _halves(_captioned(self.code), _captioned(self.m)),
            _halves(_captioned(self.m_again), column(_captioned(self.s), _captioned(self.block), STRETCH)),
            _halves(_captioned(self.m_blocks, self.m_filter), _captioned(self.positives)),
            _halves(_captioned(self.g_blocks, self.g_filter), _captioned(self.inhibitors)),
        )
        steps = [
            View(title, holding(column(label(lesson), picture, margin=2)))
            for (title, lesson), picture in zip(walk.lessons().items(), pictures, strict=True)
        ]
        self.steps = Views("Steps of the walk", *steps)
        whole = column(planting, self._problem, self.steps, margin=6)
        whole.setStretchFactor(self.steps, 1)
        self.setLayout(whole)
        self.setFocusProxy(self.samples)

        self.example.activated.connect(self._take_example)
        self.samples.struck.connect(lambda _, sample: self._plant(walk.with_role(self._scenario, sample)))
        self.samples.typed.connect(self._type_role)
        self.code.picked.connect(self._find_symbol)
        self.m.picked.connect(self.m_again.pick)
        self.m_again.picked.connect(self.m.pick)
        self.m_again.picked.connect(self._show_block)
        for view in (self.block, self.m_blocks, self.g_blocks):
            view.struck.connect(partial(self._turn_test, view))
        self._take_example()

    def _filter(self, first: BlockFilter) -> QComboBox:
        box = QComboBox()
        box.setAccessibleName("Blocks to show")
        box.addItems(list(BlockFilter))
        box.setCurrentText(first)
        box.currentIndexChanged.connect(self._show_blocks)
        return box

    def _take_example(self) -> None:
        self._plant(self._examples[self.example.currentData()])

    def _type_role(self, sample: int, key: str) -> None:
        if role := _ROLE_KEYS.get(key.lower()):
            self._plant(walk.with_role(self._scenario, sample, role))

    def _turn_test(self, view: ChartView, line: int, place: int) -> None:
        if (test := view.cell(line, place).test) is not None:
            self._plant(walk.with_test_turned(self._scenario, test))

    def _find_symbol(self, position: int, sample: int) -> None:
        self.m.pick(sorted(walk.instance().rows_of_m[sample])[position], sample)

    def _plant(self, scenario: Scenario) -> None:
        self._scenario, known = scenario, list(self._examples.values())
        self.example.setCurrentIndex(known.index(scenario) if scenario in known else -1)
        self._task.start(partial(walk.instance().trace, scenario), self._show, self._problem.say)

    def _show(self, trace: Trace) -> None:
        self._trace, scenario = trace, trace.scenario
        self._problem.say("")
        for finding, text in zip(self.findings.values(), walk.findings(trace), strict=True):
            finding.setText(text)
        announce(self, " ".join(f"{title}: {finding.text()}" for title, finding in self.findings.items()))
        for view, chart in (
            (self.samples, charts.samples_chart(scenario)),
            (self.code, charts.code_chart(scenario)),
            (self.m, charts.m_chart(scenario)),
            (self.m_again, charts.m_chart(scenario)),
            (self.s, charts.s_chart(scenario)),
            (self.positives, decoding_charts.positive_rulings(trace)),
            (self.inhibitors, decoding_charts.inhibitor_rulings(trace)),
        ):
            view.show_chart(chart)
        # Someone who turns a test of the block must not have it taken from under the pointer.
        if not self.block.hasFocus():
            self.m.pick(*charts.telling_cell(scenario))
        self._show_block()
        self._show_blocks()

    def _show_block(self) -> None:
        if self._trace:
            self.block.show_chart(charts.block_chart(self._trace, self.m_again.currentIndex().row()))

    def _show_blocks(self) -> None:
        if trace := self._trace:
            self.m_blocks.show_chart(
                decoding_charts.m_blocks(trace, BlockFilter(self.m_filter.currentText()))
            )
            self.g_blocks.show_chart(
                decoding_charts.g_blocks(trace, BlockFilter(self.g_filter.currentText()))
            )


def _captioned(view: ChartView, *controls: QWidget) -> QLayout:
    heading = row(view.caption, *controls)
    heading.setStretch(0, 1)
    layout = column(heading, view)
    layout.setSpacing(2)
    return layout


def _halves(left: QLayout, right: QLayout) -> QLayout:
    layout = row()
    layout.setSpacing(12)
    layout.addLayout(left, 1)
    layout.addLayout(right, 1)
    return layout
