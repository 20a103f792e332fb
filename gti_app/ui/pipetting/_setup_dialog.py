"""Sets how the run is pipetted, and shows what that takes."""

from contextlib import suppress
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QWidget

from gti_app._errors import InputError
from gti_app.bench.pipetting.devices import device_of
from gti_app.bench.pipetting.pool_limit import outgrown_limit
from gti_app.bench.pipetting.transfers import TransferPlan, make_plan
from gti_app.bench.run.run import Run
from gti_app.ui.pipetting._dialog import Dialog
from gti_app.ui.pipetting._setup_fields import SetupFields
from gti_app.ui.pipetting._transfers_preview import TransfersPreview
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.fitting import fit_to_screen


class SetupDialog(Dialog):
    def __init__(self, document: Document, stage: int, parent: QWidget) -> None:
        super().__init__("Pipetting set-up", "Use this set-up", parent)
        self._document, self._stage = document, stage
        self.fields = SetupFields(document.run)
        self.preview = TransfersPreview(self, document)
        self.lay_out(self.fields, self.preview.area, filling=1)
        fit_to_screen(self, QSize(760, 560))
        self.fields.changed.connect(self._refresh)
        self._refresh()

    def accept(self) -> None:
        keep_setup(self._document, self.fields.applied_to(self._document.run))
        super().accept()

    def _refresh(self) -> None:
        document = self._document
        with suppress(InputError):  # the preview shows it
            if not document.is_locked and (limit := outgrown_limit(self.fields.applied_to(document.run))):
                self.preview.announce(f"{limit} The pools will be planned again.")
                return
        self.preview.follow(lambda: partial(self._plan, self.fields.applied_to(self._document.run)))

    def _plan(self, run: Run) -> TransferPlan:
        return make_plan(run, run.stage(self._stage), device_of(run.pipetting))


def keep_setup(document: Document, run: Run) -> None:
    if not run.assay.is_set_up_like(document.run.assay):
        document.edit("change of set-up", run)
