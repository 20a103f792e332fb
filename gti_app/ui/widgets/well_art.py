"""How a well is drawn. Every colour comes with a glyph, in strokes that stay sharp when small."""

from enum import IntEnum, auto
from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPixmap, QPolygonF

from gti_app.bench.readings.unclaimed import readouts_of
from gti_app.bench.run.bench_work import ControlKind
from gti_app.bench.run.plates import Place
from gti_app.bench.run.run import Run
from gti_app.model import Call, Result
from gti_app.ui.widgets.target_art import Lit, draw_lit
from gti_app.ui.widgets.theme import BLUE, GREEN, VERMILION, YELLOW, Colours, colours


class Look(IntEnum):
    """Numbers, as a repaint hashes thousands of them."""

    VACANT = auto()
    FILLED = auto()
    UNREAD = auto()
    NEGATIVE = auto()
    NOT_POSITIVE = auto()
    UNDETERMINED = auto()
    POSITIVE = auto()
    INHIBITED = auto()
    INHIBITOR_AND_POSITIVE = auto()
    BLOCKED = auto()
    # Badges, drawn over a well
    SUSPECT = auto()
    PLANTED = auto()
    SPIKED = auto()
    BY_HAND = auto()
    POSITIVE_CONTROL = auto()
    NO_TEMPLATE_CONTROL = auto()


BADGES = (Look.SUSPECT, Look.PLANTED, Look.SPIKED, Look.BY_HAND)
CONTROL_LOOKS = {
    ControlKind.POSITIVE: Look.POSITIVE_CONTROL,
    ControlKind.NO_TEMPLATE: Look.NO_TEMPLATE_CONTROL,
    ControlKind.NEGATIVE: Look.NO_TEMPLATE_CONTROL,
}
RESULT_LOOKS = {
    Result.POSITIVE: Look.POSITIVE,
    Result.NEGATIVE: Look.NEGATIVE,
    Result.INHIBITED: Look.INHIBITED,
    Result.UNREAD: Look.UNREAD,
}
CALL_LOOKS = {
    Call.POSITIVE: Look.POSITIVE,
    Call.INHIBITOR_AND_POSITIVE: Look.INHIBITOR_AND_POSITIVE,
    Call.INHIBITOR: Look.INHIBITED,
    Call.UNDETERMINED: Look.UNDETERMINED,
    Call.NOT_POSITIVE: Look.NOT_POSITIVE,
    Call.NEGATIVE: Look.NEGATIVE,
}

# Drawing happens in a square from -1 to 1.
_RADIUS = 0.78
_MINUS = QLineF(-0.38, 0, 0.38, 0)
_STROKES = {
    Look.INHIBITOR_AND_POSITIVE: [  # a star, so that it differs from a positive in more than colour
        QLineF(0, -0.42, 0, 0.42),
        *(QLineF(-0.36, y, 0.36, -y) for y in (-0.21, 0.21)),
    ],
    Look.NEGATIVE: [_MINUS],
    Look.NOT_POSITIVE: [_MINUS],
    Look.POSITIVE: [_MINUS, QLineF(0, -0.38, 0, 0.38)],
    Look.INHIBITED: [QLineF(-0.3, -0.3, 0.3, 0.3), QLineF(-0.3, 0.3, 0.3, -0.3)],
}
_LETTERS: dict[Look, list[tuple[float, float]]] = {
    Look.POSITIVE_CONTROL: [(0, 1), (0, 0), (0.7, 0), (1, 0.15), (1, 0.42), (0.7, 0.57), (0, 0.57)],
    Look.NO_TEMPLATE_CONTROL: [(0, 1), (0, 0), (1, 1), (1, 0)],
}


def well_pixmap(look: Look | Lit, size: int, pixel_ratio: float) -> QPixmap:
    return _pixmap(look, size, pixel_ratio, colours())


@lru_cache(maxsize=256)
def _pixmap(look: Look | Lit, size: int, pixel_ratio: float, theme: Colours) -> QPixmap:
    pixmap = QPixmap(round(size * pixel_ratio), round(size * pixel_ratio))
    pixmap.setDevicePixelRatio(pixel_ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(size / 2, size / 2)
        painter.scale(size / 2, size / 2)
        hairline = max(0.05, 2 / size)
        if isinstance(look, Lit):
            draw_lit(painter, look, _RADIUS)
        elif look is Look.SUSPECT:
            _draw_warning_badge(painter, hairline)
        elif look is Look.PLANTED:
            painter.setPen(_pen(theme.text, hairline))
            painter.setBrush(QColor(GREEN))
            painter.drawRect(QRectF(-0.92, -0.92, 0.62, 0.62))
        elif look is Look.SPIKED:
            painter.setPen(_pen(theme.text, hairline * 0.8))
            painter.setBrush(QColor(GREEN))
            painter.drawPolygon(_polygon((-0.52, -0.96), (-0.08, -0.52), (-0.52, -0.08), (-0.96, -0.52)))
        elif look is Look.BY_HAND:  # a pencil
            painter.setPen(_pen(theme.base, hairline * 0.8))
            painter.setBrush(QColor(theme.text))
            painter.drawPolygon(_polygon((0.1, 0.96), (0.2, 0.56), (0.68, 0.08), (0.98, 0.38), (0.5, 0.86)))
        elif look is Look.BLOCKED:  # a hatched square
            painter.setPen(_pen(theme.text, hairline))
            painter.drawRect(QRectF(-0.7, -0.7, 1.4, 1.4))
            for start in (QPointF(-0.7, 0), QPointF(-0.7, 0.7), QPointF(0, 0.7)):
                painter.drawLine(start, start.transposed())
        elif look in _LETTERS:
            _draw_control_frame(painter, look, theme, hairline)
        else:
            _draw_well(painter, look, theme, hairline)
    return pixmap


def _draw_well(painter: QPainter, look: Look, theme: Colours, hairline: float) -> None:
    fill, ink = {
        Look.POSITIVE: (VERMILION, "white"),
        Look.INHIBITOR_AND_POSITIVE: (VERMILION, "white"),
        Look.INHIBITED: (BLUE, "white"),
        Look.UNDETERMINED: (YELLOW, "black"),
        Look.NOT_POSITIVE: (theme.base, theme.text),
        Look.UNREAD: (theme.base, theme.text),
    }.get(look, (theme.quiet_well, theme.text))
    is_hollow = fill == theme.base
    painter.setPen(_pen(theme.outline, hairline) if is_hollow else QPen(Qt.PenStyle.NoPen))
    if look is Look.INHIBITOR_AND_POSITIVE:
        painter.setPen(_pen(BLUE, 0.22))
    painter.setBrush(QColor(fill))
    radius = 0.14 if look is Look.VACANT else _RADIUS - is_hollow * hairline / 2
    painter.drawEllipse(QPointF(), radius, radius)

    painter.setPen(_pen(ink, max(0.15, 1.3 * hairline)))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for line in _STROKES.get(look, []):
        painter.drawLine(line)
    if look is Look.UNDETERMINED:
        hook = QPainterPath(QPointF(-0.24, -0.24))
        hook.cubicTo(-0.2, -0.58, 0.36, -0.52, 0.23, -0.18)
        hook.cubicTo(0.17, -0.04, 0, -0.06, 0, 0.14)
        painter.drawPath(hook)
        painter.drawLine(QLineF(0, 0.45, 0, 0.46))


def _draw_warning_badge(painter: QPainter, hairline: float) -> None:
    painter.setPen(_pen("black", hairline * 0.8))
    painter.setBrush(QColor(YELLOW))
    painter.drawPolygon(_polygon((0.5, -0.94), (0.95, -0.12), (0.05, -0.12)))
    painter.setPen(_pen("black", 0.1))
    painter.drawLine(QLineF(0.5, -0.66, 0.5, -0.42))
    painter.drawLine(QLineF(0.5, -0.26, 0.5, -0.25))


def _draw_control_frame(painter: QPainter, look: Look, theme: Colours, hairline: float) -> None:
    """A square around the well, with the control's letter on a tag."""
    painter.setPen(_pen(theme.text, hairline))
    painter.drawRect(QRectF(-0.9, -0.9, 1.8, 1.8))
    painter.fillRect(QRectF(-0.9, -0.9, 0.76, 0.88), QColor(theme.text))
    painter.setPen(_pen(theme.base, max(0.1, hairline)))
    painter.drawPolyline(_polygon(*((-0.7 + 0.36 * x, -0.72 + 0.52 * y) for x, y in _LETTERS[look])))


def _polygon(*corners: tuple[float, float]) -> QPolygonF:
    return QPolygonF([QPointF(*corner) for corner in corners])


def set_by_hand(run: Run) -> set[Place]:
    """The wells of every stage whose results overrule their readings."""
    return {
        well.shifted(run.plates_of(stage).start)
        for stage in run.stages
        for readout in readouts_of(stage)
        for well in readout.overridden
    }


def marks_in_use(run: Run) -> dict[Look, str]:
    """For the legend of the pool plates."""
    marks = {CONTROL_LOOKS[control.kind]: f"{control.kind} control" for control in run.controls}
    if run.assay.blocked:
        marks[Look.BLOCKED] = "blocked"
    if run.design.spiked:
        marks[Look.SPIKED] = "spiked"
    if set_by_hand(run):
        marks[Look.BY_HAND] = "set by hand"
    return marks


def _pen(colour: str, width: float) -> QPen:
    return QPen(
        QColor(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin
    )
