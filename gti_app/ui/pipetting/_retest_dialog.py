"""Shows what a follow-up plate will hold, and adds it to the run."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from gti_app._errors import InputError
from gti_app.bench.answers.retest import Retest, describe_retest, retest_for, with_follow_up
from gti_app.bench.run.bench_work import MAX_DILUTION
from gti_app.bench.run.calls import Calls
from gti_app.ui.pipetting._dialog import Dialog
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.forms import spin_box
from gti_app.ui.widgets.parts import ProgressStrip, label


class RetestDialog(Dialog):
    """Raises `InputError` if there is nothing to retest yet."""

    def __init__(self, document: Document, calls: Calls, parent: QWidget) -> None:
        self._one_by_one = retest_for(document.run, calls)
        super().__init__("Follow-up plate", "Make the plate", parent)
        self._document = document
        self._in_pools: Retest | None = None
        form = QFormLayout()
        self.dilution = spin_box(form, "Dilute inhibitors", 2, MAX_DILUTION)
        self.dilution.setPrefix("1:")
        self.dilution.setValue(self._one_by_one.dilution)
        form.setRowVisible(self.dilution, bool(self._one_by_one.diluted))
        self.pooled = QCheckBox()
        self.pooled.hide()
        self.summary = label()
        search = Task(document)
        hint = label("It joins this run as a further pool plate, and the calls will use both.", faint=True)
        self.lay_out(form, self.pooled, ProgressStrip(search, search.cancel), self.summary, hint)
        self.resize(480, 280)
        self.dilution.valueChanged.connect(self._refresh)
        self.pooled.toggled.connect(self._refresh)
        self.finished.connect(search.cancel)
        search.start(
            partial(document.run.basis.pooled, document.run, calls, self._one_by_one),
            self._offer,
            self.refuse,
        )
        self._refresh()

    def accept(self) -> None:
        try:
            run = with_follow_up(self._document.run, self._retest)
        except InputError as error:
            self.refuse(error)
        else:
            self._document.edit("follow-up plate", run)
            super().accept()

    @property
    def _retest(self) -> Retest:
        retest = self._in_pools if self._in_pools and self.pooled.isChecked() else self._one_by_one
        return (
            retest if self.dilution.value() == retest.dilution else retest.diluted_by(self.dilution.value())
        )

    def _offer(self, in_pools: Retest | None) -> None:
        self._in_pools = in_pools
        if in_pools:
            self.pooled.setText(
                f"Pool the samples: {len(in_pools.wells):,} wells instead of {len(self._one_by_one.wells):,}"
            )
            self.pooled.show()

    def _refresh(self) -> None:
        self.summary.setText("\n\n".join(describe_retest(self._document.run, self._retest)))
