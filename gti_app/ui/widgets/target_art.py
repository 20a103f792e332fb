"""A well that is positive for some of a panel's targets. Each has a colour, and its number as a glyph."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath, QPen, QTransform

from gti_app.ui.widgets.theme import VERMILION

# After Okabe and Ito, darkened for a white glyph. Their blue is taken by the inhibitors.
_COLOURS = (VERMILION, "#007A59", "#A8437A", "#8A6400", "#4B3F99", "#333333")
_TURN = 360 * 16  # as Qt counts angles


class Lit(NamedTuple):
    targets: tuple[int, ...]  # counted from 0


def lit_by_target(flags: Sequence[Iterable[bool]]) -> dict[int, Lit]:
    """From each target's positives, by pool or sample. A lone target keeps the plain look."""
    wells = enumerate(zip(*flags, strict=True) if len(flags) > 1 else ())
    return {at: Lit(tuple(nth for nth, is_lit in enumerate(own) if is_lit)) for at, own in wells if any(own)}


def draw_lit(painter: QPainter, lit: Lit, radius: float) -> None:
    """A slice for each target. More than two digits would not be legible, so they become a plus."""
    painter.setPen(QPen(QColor("white"), 0.05) if len(lit.targets) > 1 else QPen(Qt.PenStyle.NoPen))
    disc, span = QRectF(-radius, -radius, 2 * radius, 2 * radius), _TURN // len(lit.targets)
    for nth, target in enumerate(lit.targets):
        painter.setBrush(QColor(_COLOURS[target % len(_COLOURS)]))
        painter.drawPie(disc, _TURN // 4 + nth * span, span)
    numbers, font, glyph = [str(target + 1) for target in lit.targets], QFont(), QPainterPath()
    font.setPixelSize(40)
    font.setBold(True)
    glyph.addText(0, 0, font, "\N{THIN SPACE}".join(numbers) if len("".join(numbers)) <= 2 else "+")
    box = glyph.boundingRect()
    scale = radius * min(1.15 / max(box.height(), 1), 1.5 / max(box.width(), 1))
    centred = QTransform().scale(scale, scale).translate(-box.center().x(), -box.center().y())
    painter.fillPath(centred.map(glyph), QColor("white"))
