"""Fits a window to a small screen, on which its parts scroll or wrap."""

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QLayout, QScrollArea, QSizePolicy, QWidget

from gti_app.ui.state.tasks import take_right_of_way
from gti_app.ui.widgets.parts import column, row


class Scrolling(QScrollArea):
    """Scrolls only once `content` has been squeezed to its least size. `sideways=False` keeps its width."""

    def __init__(self, content: QWidget, *, sideways: bool = True) -> None:
        super().__init__(widgetResizable=True)
        self._content, self._sideways = content, sideways
        self.setWidget(_Squeezable(content))
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        if not sideways:
            self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def minimumSizeHint(self) -> QSize:
        bar = self.verticalScrollBar().sizeHint().width()
        return QSize(200 if self._sideways else self._content.minimumSizeHint().width() + bar, 100)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            take_right_of_way()
            self.updateGeometry()
        return super().eventFilter(watched, event)


def reveal(widget: QWidget) -> None:
    area = widget.parentWidget()
    while area:
        if isinstance(area, Scrolling):
            area.ensureWidgetVisible(widget, 8, 8)
        area = area.parentWidget()


class _Squeezable(QWidget):
    def __init__(self, content: QWidget) -> None:
        super().__init__()
        self.setLayout(column(content))

    def heightForWidth(self, width: int) -> int:
        """With wrapped text inside, Qt would ask for the preferred height of every plot and table."""
        return _least_height(self, width)


def _least_height(widget: QWidget, width: int) -> int:
    layout = widget.layout()
    if layout is None or not layout.hasHeightForWidth():
        return widget.minimumSizeHint().height()
    only = layout.itemAt(0) if layout.count() == 1 else None
    if only and (inner := only.widget()):
        return _least_height(inner, width)
    return layout.minimumHeightForWidth(width)


_FRAME = QSize(16, 40)  # the title bar and borders, which are not known until the window shows


def fit_to_screen(window: QWidget, wanted: QSize) -> None:
    window.resize(wanted.boundedTo(window.screen().availableSize() - _FRAME))


class WrappingRow(QWidget):
    """Spare width goes to the first group."""

    def __init__(self, first: QLayout, second: QLayout) -> None:
        super().__init__()
        self._groups, self._layout = (first, second), row(first, second)
        self._layout.setStretch(0, 1)
        self.setLayout(self._layout)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def minimumSizeHint(self) -> QSize:
        return QSize(max(self._least_widths()), super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        fits = sum(self._least_widths()) + self._layout.spacing() <= self.width()
        self._layout.setDirection(
            QBoxLayout.Direction.LeftToRight if fits else QBoxLayout.Direction.TopToBottom
        )

    def _least_widths(self) -> list[int]:
        return [group.minimumSize().width() for group in self._groups]
