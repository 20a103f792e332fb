"""The fields for a run's volumes."""

from PySide6.QtCore import QLocale, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QWidget

from gti_app._errors import InputError
from gti_app.bench.run.bench_work import Volumes

_TITLES = {
    "transfer": "Each transfer, µL",
    "final": "Every well ends with, µL",
    "top_up_to": "Top up to, µL",
    "well": "A pool’s well holds, µL",
    "sample": "Each sample has, µL",
    "dead": "Of which stays behind, µL",
    "assay": "A well is read in, µL",
    "stock": "The samples’ stocks are",
    "max_solvent": "Solvent at most, %",
}
_WHEN_EMPTY = {
    "final": "what its samples give",
    "top_up_to": "the largest pool",
    "assay": "its pool’s volume",
    "stock": "such as 10 mM",
    "max_solvent": "no limit",
}


class VolumeFields(QWidget):
    """An empty field takes the usual volume."""

    changed = Signal()

    def __init__(self, volumes: Volumes) -> None:
        super().__init__()
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(4)
        self.top_up = QCheckBox("Top up every pool with diluent")
        self.top_up.setChecked(volumes.top_up)
        self.top_up.toggled.connect(self.changed)
        self.fields: dict[str, QLineEdit] = {}
        for name, title in _TITLES.items():
            field = self.fields[name] = QLineEdit(
                _shown(volumes, name), placeholderText=_WHEN_EMPTY.get(name, "automatic")
            )
            field.textChanged.connect(self.changed)
            if name == "top_up_to":
                form.addRow(self.top_up)
                field.setEnabled(volumes.top_up)
                self.top_up.toggled.connect(field.setEnabled)
            form.addRow(title, field)

    def volumes(self) -> Volumes:
        texts = {name: field.text() for name, field in self.fields.items()}
        stock = texts.pop("stock").strip() or None
        values = {name: _number(text, _TITLES[name]) for name, text in texts.items()}
        if percent := values["max_solvent"]:
            values["max_solvent"] = float(f"{percent / 100:.10g}")
        return Volumes(top_up=self.top_up.isChecked(), stock=stock, **values)


def _shown(volumes: Volumes, name: str) -> str:
    value = getattr(volumes, name)
    if value is None or isinstance(value, str):
        return value or ""
    return f"{100 * value if name == 'max_solvent' else value:.10g}"


def _number(text: str, title: str) -> float | None:
    """A comma counts only where it is the decimal point, so that 1,000 is never taken for 1."""
    try:
        return float(text.replace(QLocale().decimalPoint(), ".")) if text.strip() else None
    except ValueError:
        raise InputError(f"“{title}” needs a number such as 2.5, not {text[:20]!r}") from None
