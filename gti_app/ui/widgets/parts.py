"""Small parts that several panels use. None of them reads text as markup."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import (
    QAccessible,
    QAccessibleAnnouncementEvent,
    QColor,
    QPainter,
    QPaintEvent,
    QPalette,
    QPen,
    QResizeEvent,
)
from PySide6.QtWidgets import (
    QBoxLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from gti_app.ui.state.tasks import Task, take_right_of_way
from gti_app.ui.widgets.target_art import Lit
from gti_app.ui.widgets.theme import VERMILION, colours
from gti_app.ui.widgets.well_art import BADGES, Look, well_pixmap

STRETCH = None


def label(
    text: str = "", *, scale: float = 1, bold: bool = False, faint: bool = False, wrap: bool = True
) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    if wrap:  # a long name must not push the window wider
        widget.setMinimumWidth(1)
    font = widget.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setBold(bold)
    widget.setFont(font)
    if faint:
        widget.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return widget


def show_text(widget: QLabel, text: str) -> None:
    """A label without text takes no room."""
    widget.setText(text)
    if widget.parent() or not text:  # shown before it is laid out, it would flash up as a window
        widget.setVisible(bool(text))


def button(text: str, action: Callable[[], object], tip: str = "") -> QPushButton:
    widget = QPushButton(text)
    widget.setToolTip(tip)
    widget.clicked.connect(lambda: action())
    return widget


def row(*parts: QWidget | QLayout | None, margin: int = 0) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, margin)


def column(*parts: QWidget | QLayout | None, margin: int = 0) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margin)


def holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def _filled(layout: QBoxLayout, parts: tuple[QWidget | QLayout | None, ...], margin: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if part is STRETCH:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout


class Notice(QWidget):
    """A message beside its cause, with the way out as a button. Hidden while it has nothing to say."""

    def __init__(self, *, wide: bool = False, closable: bool = False, stops: bool = False) -> None:
        """`closable` adds a cross, where the button does something else. What `stops` a report is framed."""
        super().__init__()
        self._stops, self._label = stops, label(bold=stops)
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._action: Callable[[], object] = self.hide
        self._is_problem = True
        self.holds: Callable[[], bool] | None = None  # set after `say`, for a message that can go stale
        self.button = button("", lambda: self._action())
        if wide:
            self._label.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self._is_closable, self.close_button = closable, QToolButton(autoRaise=True)
        self.close_button.setText("×")
        self.close_button.setAccessibleName("Dismiss")
        self.close_button.clicked.connect(self.hide)
        self.setLayout((row if wide else column)(self._label, self.button, self.close_button, margin=7))
        self.hide()

    @property
    def text(self) -> str:
        return "" if self.isHidden() else self._label.text()

    def say(
        self,
        text: str,
        way_out: str = "",
        action: Callable[[], object] | None = None,
        *,
        problem: bool = True,
    ) -> None:
        """Without an `action`, the button dismisses the notice."""
        is_news = text != self.text
        self._label.setText(text)
        self.holds = None
        self._action, self._is_problem = action or self.hide, problem
        self.button.setText(way_out)
        self.button.setVisible(bool(way_out))
        self.close_button.setVisible(self._is_closable and action is not None)
        self.setVisible(bool(text))
        self.update()
        if is_news and self.isVisible():
            announce(self, text)

    def drop_if_stale(self) -> None:
        if self.holds and not self.holds():
            self.hide()

    def drop_news(self) -> None:
        """A problem stays until it is dismissed."""
        if not self._is_problem:
            self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        tint(self, colours().caution if self._is_problem else colours().information)
        if self._stops:
            with QPainter(self) as painter:
                painter.setPen(QPen(QColor(VERMILION), 3))
                painter.drawRect(self.rect().adjusted(1, 1, -2, -2))


def announce(widget: QWidget, text: str) -> None:
    """Has a screen reader say it, if one is listening."""
    if QAccessible.isActive():
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(widget, text))


def tint(widget: QWidget, colour: str) -> None:
    with QPainter(widget) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawRoundedRect(widget.rect(), 5, 5)


class FittedScrollArea(QScrollArea):
    """As tall as its wrapped content, up to `most` pixels; past that it scrolls."""

    def __init__(self, content: QWidget, most: int) -> None:
        super().__init__(widgetResizable=True)
        self._content, self._most = content, most
        self.setWidget(content)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def fit(self, most: int | None = None) -> None:
        self._most = most or self._most
        self.setFixedHeight(min(self._most, max(0, self._content.heightForWidth(self.width()))))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit()


class ProgressStrip(QWidget):
    """Appears only if the task takes long enough to notice."""

    _STEPS = 1000

    def __init__(self, task: Task, cancel: Callable[[], object]) -> None:
        super().__init__()
        self._task = task
        self._stage = label(faint=True)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedHeight(10)
        self.cancel_button = button("Cancel", cancel)
        self.setLayout(row(column(self._stage, self._bar), self.cancel_button))
        self._timer = QTimer(self, interval=200)
        self._timer.timeout.connect(self._refresh)
        task.busy_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        self.hide()
        if self._task.busy:
            self._timer.start()
        else:
            self._timer.stop()

    def _refresh(self) -> None:
        take_right_of_way()
        stage, share = self._task.stage
        self._stage.setText(f"{stage}…")
        self._bar.setMaximum(0 if share is None else self._STEPS)
        self._bar.setValue(round((share or 0) * self._STEPS))
        self.show()


class Legend(QWidget):
    _ICON, _GAP = 18, 10

    def __init__(self) -> None:
        super().__init__()
        self._entries: Mapping[Look, str] | Mapping[Lit, str] = {}
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def explain(self, entries: Mapping[Look, str] | Mapping[Lit, str]) -> None:
        if entries != self._entries:
            self._entries = entries
            self.updateGeometry()
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(
            sum(map(self._width, self._entries.values())), max(self._ICON, self.fontMetrics().height())
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        left, top, ratio = 0, (self.height() - self._ICON) // 2, self.devicePixelRatioF()
        with QPainter(self) as painter:
            painter.setPen(QColor(colours().faint))
            for look, name in self._entries.items():
                if look in BADGES:
                    painter.drawPixmap(left, top, well_pixmap(Look.FILLED, self._ICON, ratio))
                painter.drawPixmap(left, top, well_pixmap(look, self._ICON, ratio))
                area = self.rect().adjusted(left + self._ICON + 2, 0, 0, 0)
                painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, name)
                left += self._width(name)

    def _width(self, name: str) -> int:
        return self._ICON + self.fontMetrics().horizontalAdvance(name) + self._GAP
