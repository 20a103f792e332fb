"""Fits a window to a small screen, on which its parts scroll so that they never hold it open."""

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtWidgets import QScrollArea, QWidget

from gti_app.ui.state.tasks import take_right_of_way
from gti_app.ui.widgets.parts import column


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
