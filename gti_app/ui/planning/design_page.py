"""Sample plates above pool plates, linked both ways."""

from functools import partial
from math import sqrt

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLineEdit, QSizePolicy, QSplitter, QWidget

from gti_app.bench.planning.request import Request
from gti_app.bench.run.run import Run
from gti_app.bench.words import call_name, counted
from gti_app.model import Call
from gti_app.ui.editing.bar import EditBar, edit_switch
from gti_app.ui.editing.editor import Editor
from gti_app.ui.editing.pool_view import EditablePools, EditTool
from gti_app.ui.planning._control_wells import ControlWellsDialog
from gti_app.ui.plates.view import PlateView
from gti_app.ui.state.selection import Picked
from gti_app.ui.widgets.buttons import Segment
from gti_app.ui.widgets.parts import STRETCH, Legend, button, column, holding, label, row
from gti_app.ui.widgets.well_art import CALL_LOOKS, Look, marks_in_use

_HEIGHT_FOR_TWO = 420  # plates one above the other
_HOW_TO_EDIT = (
    "Pick samples, then click a well of the pool plate, or press Space on it, to put them in or take them "
    "out. Drag a pool to move it."
)


class DesignPage(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._document = document = editor.document
        self.editor, self.edit_bar, self.edit_button = (
            editor,
            EditBar(editor, _HOW_TO_EDIT),
            edit_switch(editor),
        )
        self.sample_view = PlateView(document, Picked.SAMPLE)
        self.pool_view = EditablePools(editor)
        self.tools = {tool: Segment(tool.name.title(), f"{tool.value} ({tool.name[0]})") for tool in EditTool}
        self.search = QLineEdit(placeholderText="Find a sample", clearButtonEnabled=True)
        self.search.setAccessibleName("Find a sample by name")
        self.search.setFixedWidth(170)
        self.search.textChanged.connect(self._find)
        self.search.returnPressed.connect(self._find_next)
        self.search_outcome = label(faint=True, wrap=False)
        self._hits: list[int] = []
        self._sample_title, self._pool_title = label(bold=True, wrap=False), label(bold=True, wrap=False)
        self._legend, self._marks = Legend(), Legend()
        self._hint = label("Pick a sample to see its pools, or a pool to see its samples.", faint=True)

        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        sample_header = row(self._sample_title, STRETCH, self.search_outcome, self.search, self.edit_button)
        self._tools = holding(row(*self.tools.values()))
        pool_header = row(self._pool_title, STRETCH, self._tools)
        self.controls_button = button(
            "Control wells…", self.reserve_wells, "Reserve wells, or keep the edge empty"
        )
        pool_header.addWidget(self.controls_button)
        self._splitter.addWidget(holding(column(sample_header, self.sample_view)))
        self._splitter.addWidget(holding(column(pool_header, self.pool_view)))
        self.setLayout(column(self.edit_bar, self._splitter, self._hint, self._legend, self._marks, margin=8))

        self._splitter.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._sizes: list[int] = []
        self._searched = document.run.samples
        for tool, choice in self.tools.items():
            choice.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # each has its key on the pool plate
            choice.setFixedHeight(self.controls_button.sizeHint().height())
            choice.clicked.connect(lambda _=False, tool=tool: self.pool_view.use(tool))
        self.setTabOrder(self.sample_view, self.pool_view)
        self.pool_view.tool_changed.connect(self._refresh)
        editor.changed.connect(self._refresh)  # also after every change of the run
        self._refresh()

    def reserve_wells(self) -> None:
        document = self._document
        dialog = ControlWellsDialog(document.run, document.is_locked, self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        edit = partial(document.edit, "change of control wells")
        dialog.chosen.connect(self._plan_around if dialog.replans else edit)
        dialog.open()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._orient()

    def _orient(self) -> None:
        is_low = self.height() < _HEIGHT_FOR_TWO or self.editor.is_on
        self._splitter.setOrientation(Qt.Orientation.Horizontal if is_low else Qt.Orientation.Vertical)

    def _plan_around(self, sketch: Run) -> None:
        self._document.redesign(Request.behind(sketch))

    def _refresh(self) -> None:
        run, editor = self._document.run, self.editor
        self._orient()
        self._tools.setVisible(editor.is_on)
        self.tools[self.pool_view.tool].setChecked(True)
        self.sample_view.light_up(editor.confused)
        self._sample_title.setText(counted(len(run.samples), "sample"))
        self._pool_title.setText(counted(len(run.pools), "pool"))
        unused = (*run.basis.unused_calls, None if run.dilutions else Call.INHIBITOR_AND_POSITIVE)
        calls = [call for call in Call if call not in unused]
        looks = {CALL_LOOKS[call]: call_name(run, call) for call in calls} if run.has_results else {}
        if looks:
            suspect = run.basis.suspect_label
            looks[Look.SUSPECT] = f"{suspect}, or cannot be told apart" if editor.confused else suspect
        elif editor.is_on:
            labels = {Look.UNREAD: "in no pool", Look.UNDETERMINED: run.basis.lookalike_label}
            looks = {look: text for look, text in labels.items() if text}
        marks = marks_in_use(run)
        if editor.is_on and not run.has_results:  # a second line would move the wells from under the mouse
            looks, marks = looks | marks, {}
        self._legend.explain(looks | ({Look.PLANTED: "planted"} if run.planted is not None else {}))
        self._legend.setVisible(bool(looks) or run.planted is not None)
        self._hint.setVisible(not looks)
        self._marks.explain(marks)
        self._marks.setVisible(bool(marks))
        if run.samples is not self._searched:
            self._searched = run.samples
            self.search.clear()

        views = (self.sample_view, self.pool_view)
        # Room goes by the rows that each side needs, up to a point.
        sizes = [
            round(100 * min(40, view.shown.rows * sqrt(len(view.plates.plates))) + 300) for view in views
        ]
        sizes = [10_000] * 2 if editor.is_on else sizes
        if sizes != self._sizes:
            self._sizes = sizes
            self._splitter.setSizes(sizes)

    def _find(self) -> None:
        text = self.search.text().strip()
        self._hits = self._document.run.samples.search(text) if text else []
        if self._hits:
            self._show_hit(0)
        else:
            self.search_outcome.setText("No such sample" if text else "")
            self._document.selection.pick(Picked.SAMPLE, ())

    def _find_next(self) -> None:
        if self._hits:
            self._show_hit((self._hit + 1) % len(self._hits))

    def _show_hit(self, position: int) -> None:
        self._hit = position
        several = len(self._hits) > 1
        self.search_outcome.setText(
            f"{position + 1:,} of {len(self._hits):,}, Enter for next" if several else ""
        )
        self._document.selection.pick(Picked.SAMPLE, [self._hits[position]])
