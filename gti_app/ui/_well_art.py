"""How a well is drawn. Every colour comes with a glyph, in strokes that stay sharp when small."""

from enum import Enum, auto
from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPixmap, QPolygonF

from gti_app.model import Call, Result
from gti_app.ui._theme import BLUE, GREEN, VERMILION, YELLOW, Colours, colours


class Look(Enum):
    VACANT = auto()
    FILLED = auto()
    UNREAD = auto()
    NEGATIVE = auto()
    NOT_POSITIVE = auto()
    UNDETERMINED = auto()
    POSITIVE = auto()
    INHIBITED = auto()
    # Badges, drawn over a well
    SUSPECT = auto()
    PLANTED = auto()


RESULT_LOOKS = {
    Result.POSITIVE: Look.POSITIVE,
    Result.NEGATIVE: Look.NEGATIVE,
    Result.INHIBITED: Look.INHIBITED,
    Result.UNREAD: Look.UNREAD,
}
CALL_LOOKS = {
    Call.POSITIVE: Look.POSITIVE,
    Call.INHIBITOR: Look.INHIBITED,
    Call.UNDETERMINED: Look.UNDETERMINED,
    Call.NOT_POSITIVE: Look.NOT_POSITIVE,
    Call.NEGATIVE: Look.NEGATIVE,
}

# Drawing happens in a square from -1 to 1.
_RADIUS = 0.78
_MINUS = QLineF(-0.38, 0, 0.38, 0)
_STROKES = {
    Look.NEGATIVE: [_MINUS],
    Look.NOT_POSITIVE: [_MINUS],
    Look.POSITIVE: [_MINUS, QLineF(0, -0.38, 0, 0.38)],
    Look.INHIBITED: [QLineF(-0.3, -0.3, 0.3, 0.3), QLineF(-0.3, 0.3, 0.3, -0.3)],
}


def well_pixmap(look: Look, size: int, pixel_ratio: float) -> QPixmap:
    return _pixmap(look, size, pixel_ratio, colours())


@lru_cache(maxsize=256)
def _pixmap(look: Look, size: int, pixel_ratio: float, theme: Colours) -> QPixmap:
    pixmap = QPixmap(round(size * pixel_ratio), round(size * pixel_ratio))
    pixmap.setDevicePixelRatio(pixel_ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(size / 2, size / 2)
        painter.scale(size / 2, size / 2)
        hairline = max(0.05, 2 / size)
        if look is Look.SUSPECT:
            _draw_warning_badge(painter, hairline)
        elif look is Look.PLANTED:
            painter.setPen(_pen(theme.text, hairline))
            painter.setBrush(QColor(GREEN))
            painter.drawRect(QRectF(-0.92, -0.92, 0.62, 0.62))
        else:
            _draw_well(painter, look, theme, hairline)
    return pixmap


def _draw_well(painter: QPainter, look: Look, theme: Colours, hairline: float) -> None:
    fill, ink = {
        Look.POSITIVE: (VERMILION, "white"),
        Look.INHIBITED: (BLUE, "white"),
        Look.UNDETERMINED: (YELLOW, "black"),
        Look.NOT_POSITIVE: (theme.base, theme.text),
        Look.UNREAD: (theme.base, theme.text),
    }.get(look, (theme.quiet_well, theme.text))
    is_hollow = fill == theme.base
    painter.setPen(_pen(theme.outline, hairline) if is_hollow else QPen(Qt.PenStyle.NoPen))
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
    painter.drawPolygon(QPolygonF([QPointF(0.5, -0.94), QPointF(0.95, -0.12), QPointF(0.05, -0.12)]))
    painter.setPen(_pen("black", 0.1))
    painter.drawLine(QLineF(0.5, -0.66, 0.5, -0.42))
    painter.drawLine(QLineF(0.5, -0.26, 0.5, -0.25))


def _pen(colour: str, width: float) -> QPen:
    return QPen(
        QColor(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin
    )
