"""Says what each channel of an export is to a panel, and what importing it would do."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QScrollArea, QWidget

from gti_app._errors import InputError
from gti_app.bench.readings.channels import Export, plates_in_order
from gti_app.bench.readings.judging import plates_needed
from gti_app.bench.readings.panel_proposal import CONTROL, UNUSED, choices_from, likely_roles, propose_panel
from gti_app.bench.readings.proposal import Proposal, tally
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import counted
from gti_app.ui.readings._fields import choice_box
from gti_app.ui.widgets.fitting import fit_to_screen
from gti_app.ui.widgets.parts import STRETCH, Notice, column, holding, label

_ABOUT = "Several channels of one target are its genes. Choose a target on the plate to move its cut-off."


class PanelPreview(QDialog):
    chosen = Signal(Stage, list)  # with the notes on how it was read

    def __init__(self, export: Export, run: Run, stage: Stage, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import readings")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._export, self._run, self._stage = export, run, stage
        self._proposal: Proposal | None = None
        form, self.roles = QFormLayout(), {}
        for channel, role in likely_roles(run, export).items():
            offered = {UNUSED: "Not used", CONTROL: "An internal control"}
            offered |= {name: f"Target {name}" for name in run.by_target or export.names}
            offered.setdefault(channel, "A new target")
            box = self.roles[channel] = choice_box(f"Channel {channel}", [])
            for value, text in offered.items():
                box.addItem(text, value)
            box.setCurrentIndex(list(offered).index(role))
            form.addRow(label(channel, wrap=False), box)
        self._offered = [None, *plates_in_order(list(dict.fromkeys(each.plate for each in export.channels)))]
        needed, texts = (
            plates_needed(export, export.names[0], stage),
            ["Not in this file", *filter(None, self._offered)],
        )
        self.plates = [choice_box(f"Readings of plate {plate + 1}", texts) for plate in range(needed)]
        for plate, box in enumerate(self.plates, 1):
            box.setCurrentIndex(plate if len(texts) == needed + 1 else 0)
            if len(texts) > 2 or needed > 1:
                form.addRow(f"Pool plate {plate} is", box)
        self.outcome, self.notice = label(), Notice(wide=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        which = f", to be read as {run.name_of(stage)}" if run.has_follow_ups else ""
        title = label(f"{export.source} holds {counted(len(export.names), 'channel')}{which}.", scale=1.15)
        body = holding(column(form, label(_ABOUT, faint=True), self.outcome, self.notice, STRETCH))
        area = QScrollArea(widgetResizable=True)
        area.setFrameShape(QScrollArea.Shape.NoFrame)
        area.setWidget(body)
        self.setLayout(column(title, area, buttons, margin=12))
        fit_to_screen(self, QSize(720, 520))
        self.import_button.setDefault(True)
        buttons.accepted.connect(self._import)
        buttons.rejected.connect(self.reject)
        for box in (*self.roles.values(), *self.plates):
            box.currentIndexChanged.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        roles = {channel: box.currentData() for channel, box in self.roles.items()}
        plates = [self._offered[box.currentIndex()] for box in self.plates]
        self._proposal, lines = None, []
        try:
            choices = choices_from(self._run, self._export, roles)
            self._proposal = propose_panel(self._run, self._stage, self._export, plates, choices)
            problems = self._proposal.problems
            for name in choices:
                own = self._proposal.stage.for_target(name, ())
                lines.append(f"{name}: {tally(own)}. {self._proposal._replace(stage=own).rule}")
        except InputError as error:
            problems = [f"This cannot be imported: {error}."]
        self.outcome.setText("\n".join(lines))
        self.notice.say("\n".join(problems))
        self.import_button.setEnabled(self._proposal is not None)

    def _import(self) -> None:
        if self._proposal:
            self.accept()
            self.chosen.emit(self._proposal.stage, self._proposal.notes)
