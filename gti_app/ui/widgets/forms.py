"""Fields for a form's rows."""

from collections.abc import Mapping
from math import isclose
from typing import TypeVar

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QValidator
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QFormLayout, QSpinBox, QToolButton, QWidget

from gti_app.ui.widgets.parts import column, holding

Field = TypeVar("Field", bound=QWidget)


class _Manners(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Undo and Redo are the window's, whose history holds the fields' changes too.

        The wheel scrolls the form, and turns no field that it happens to pass over.
        """
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            keys = QKeySequence.StandardKey
            is_not_ours = event.matches(keys.Undo) or event.matches(keys.Redo)
        else:
            is_not_ours = (
                event.type() == QEvent.Type.Wheel and isinstance(watched, QWidget) and not watched.hasFocus()
            )
        if is_not_ours:
            event.ignore()
        return is_not_ours


def add_field(form: QFormLayout, title: str, field: Field, tip: str = "") -> Field:
    field.setToolTip(tip)
    field.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    field.installEventFilter(_Manners(field))
    form.addRow(title, field)
    return field


def spin_box(form: QFormLayout, title: str, least: int, most: int, tip: str = "") -> QSpinBox:
    return add_field(form, title, QSpinBox(minimum=least, maximum=most), tip)


def choice(form: QFormLayout, title: str, options: Mapping[str, str | int], tip: str = "") -> QComboBox:
    """Qt hands an enum's member back as its plain value."""
    box = QComboBox()
    for text, value in options.items():
        box.addItem(text, value)
    return add_field(form, title, box, tip)


def select(box: QComboBox, value: str | int) -> None:
    box.setCurrentIndex(next(index for index in range(box.count()) if box.itemData(index) == value))


def show_value(box: QSpinBox | QDoubleSpinBox | QComboBox, value: float | str) -> None:
    """Without a signal. An equal value is left alone, as setting it would disturb someone typing."""
    with QSignalBlocker(box):
        if isinstance(box, QComboBox):
            select(box, value if isinstance(value, str) else int(value))
        elif isclose(box.value(), float(value)):
            return
        elif isinstance(box, QDoubleSpinBox):
            box.setValue(float(value))
        else:
            box.setValue(min(int(value), box.maximum()))


class DecimalBox(QDoubleSpinBox):
    """Takes a point or a comma for the decimal mark, whatever the computer's language."""

    def __init__(self, most: float, step: float) -> None:
        super().__init__(decimals=4, maximum=most, singleStep=step)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 10))

    def textFromValue(self, value: float) -> str:
        """Without trailing zeros, as 5.000 can be read as five thousand."""
        return f"{value:.10g}".replace(".", self.locale().decimalPoint())

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        mark = self.locale().decimalPoint()
        return super().validate(text.replace(",", mark).replace(".", mark), position)


class PercentBox(DecimalBox):
    def __init__(self, share: float = 0) -> None:
        super().__init__(most=100, step=0.1)
        self.setSuffix(" %")
        self.show_share(share)

    @property
    def share(self) -> float:
        return round(self.value() / 100, 8)

    def show_share(self, share: float) -> None:
        show_value(self, 100 * share)


class Fold(QWidget):
    """A form that stays out of sight until its title is pressed."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.form = QFormLayout()
        self.form.setContentsMargins(18, 0, 0, 4)
        self._fields = holding(self.form)
        self.button = QToolButton(autoRaise=True)
        self.button.setText(title)
        self.button.setCheckable(True)
        self.button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.button.toggled.connect(self._unfold)
        self.setLayout(column(self.button, self._fields))
        self._unfold(False)

    def _unfold(self, is_open: bool) -> None:
        self._fields.setVisible(is_open)
        self.button.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)


RATE_FIELDS = {
    "prevalence": ("&Positive", "The share of samples that you expect to be positive"),
    "inhibitor_rate": ("&Inhibitors", "The share of samples that silence every pool they are in"),
    "error_rate": ("&Wrong wells", "The share of wells that read wrong"),
}
