"""Paints the sample plates or the pool plates, all in one widget."""

from collections.abc import Iterable, Sequence
from itertools import product

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea

from gti_app.bench.run.bench_work import Control
from gti_app.bench.run.calls import POSITIVE_CALLS, Calls
from gti_app.bench.run.plates import Layout, Place, Shape
from gti_app.bench.run.run import Run
from gti_app.ui.plates._geometry import COLUMN_LABELS, ROW_LABELS, PlateGeometry
from gti_app.ui.plates.pictures import FRAME_MARGIN, frame_picture, places_of_row, row_picture
from gti_app.ui.state.document import Document
from gti_app.ui.state.selection import Picked
from gti_app.ui.widgets.target_art import Lit, lit_by_target
from gti_app.ui.widgets.theme import Colours, colours
from gti_app.ui.widgets.well_art import (
    CALL_LOOKS,
    CONTROL_LOOKS,
    RESULT_LOOKS,
    Look,
    set_by_hand,
    well_pixmap,
)

_CELL_FOR_NAMES = 36
_VACANT = Look.VACANT


class PlateCanvas(QAbstractScrollArea):
    """`compact` leaves out the unused rows of a large plate, and shows pools plain until one is read."""

    def __init__(self, document: Document, kind: Picked, *, compact: bool = False) -> None:
        super().__init__()
        self.document, self.kind, self._compact = document, kind, compact
        self.cursor_place = Place(0, 0, 0)
        self.controls: dict[Place, Control] = {}
        self._laid_out: Layout | None = None
        self._is_cropped = compact
        self._confused: frozenset[int] = frozenset()
        self.setAccessibleName(f"{kind.value.capitalize()} plates")
        self.verticalScrollBar().setSingleStep(24)
        self.viewport().setMouseTracking(True)
        document.changed.connect(self._follow_run)
        document.answered.connect(self._follow_answer)
        document.selection.picked_changed.connect(self._follow_pick)
        document.selection.hovered_changed.connect(self._follow_hover)
        self._follow_run()

    @property
    def plates(self) -> Layout:
        return self.kind.layout(self.document.run)

    @property
    def seen(self) -> tuple[Run, Calls | None]:
        """Whose results and calls it shows."""
        return self.document.run, self.document.calls

    def centre_of(self, index: int) -> QPoint:
        """In the viewport."""
        return self.map.rect_of(self.plates.places[index]).center() - self.scroll_offset

    @property
    def scroll_offset(self) -> QPoint:
        return QPoint(self.horizontalScrollBar().value(), self.verticalScrollBar().value())

    def reveal(self, place: Place) -> None:
        well = self.map.rect_of(place).adjusted(
            -ROW_LABELS - 2, -COLUMN_LABELS - self.map.title_height - 2, 6, 6
        )
        for bar, start, end in (
            (self.horizontalScrollBar(), well.left(), well.right()),
            (self.verticalScrollBar(), well.top(), well.bottom()),
        ):
            bar.setValue(min(start, max(bar.value(), end - bar.pageStep())))

    def show_every_row(self, every: bool) -> None:
        if self._is_cropped != (self._compact and not every):
            self._is_cropped, self._laid_out = not self._is_cropped, None
            self._follow_run()

    def light_up(self, samples: frozenset[int]) -> None:
        """Those that the pools cannot tell apart."""
        if samples != self._confused:
            self._confused = samples
            self._follow_answer()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.document.awaits_design:
            return
        area, theme = event.rect().translated(self.scroll_offset), colours()
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(-self.scroll_offset)
            for plate in self.map.plates_in(area):
                self._paint_plate(painter, plate, area, theme)
            if self.hasFocus():
                painter.setPen(QPen(QColor(theme.text), 1, Qt.PenStyle.DotLine))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(QRectF(self.map.rect_of(self.cursor_place)).adjusted(0.5, 0.5, -0.5, -0.5))

    def _follow_run(self) -> None:
        run = self.seen[0]
        reserved = self.controls.keys()
        self.controls = {control.place: control for control in run.controls if self.kind is Picked.POOL}
        if self._laid_out is not self.plates or reserved != self.controls.keys():
            self._laid_out = self.plates
            self.shown = self.plates.shape
            if self._is_cropped and self.shown.size > 96 and len(self.plates.plates) == 1:
                self.shown = Shape(
                    max(*self.plates.places, *self.controls, Place(0, 0, 0)).row + 1, self.shown.columns
                )
            self._titles = self._plate_titles()
            latest = run.pools_of(run.latest).start if self.kind is Picked.POOL else 0
            is_edited = self._compact and not self._is_cropped and self.plates.has_well(self.cursor_place)
            self.cursor_place = self.cursor_place if is_edited else self.plates.places[latest]
            self._arrange()
        self._follow_answer()
        self._find_linked()
        self._follow_hover()

    def _plate_titles(self) -> list[str]:
        """A later plate has its number, which its wells' names carry, and its stage."""
        names = (" ".join(name.split()) for name in self.plates.plates)
        titles = [f"Plate {name}" if name.isdigit() else name for name in names]
        run = self.document.run
        for stage in run.stages if self.kind is Picked.POOL and run.has_follow_ups else ():
            for plate in run.plates_of(stage):
                titles[plate] += f": {run.title_of(stage)}"
        return titles

    def _follow_answer(self) -> None:
        run, calls = self.seen
        self._looks: list[Look | Lit] = [*self._find_looks()]
        for at, lit in self._find_lit().items():
            self._looks[at] = lit
        self._looks_of_others = {at: RESULT_LOOKS[control.result] for at, control in self.controls.items()}
        badged: dict[Look, Iterable[Place]]
        if self.kind is Picked.POOL:
            blocked = product(run.assay.blocked_wells, range(len(self.plates.plates)))
            self._looks_of_others |= {well.shifted(plate): Look.BLOCKED for well, plate in blocked}
            badged = {
                Look.SPIKED: (run.pools.places[pool] for pool in run.design.spiked),
                Look.BY_HAND: set_by_hand(run),
                Look.SUSPECT: [
                    *(run.pools.places[pool] for pool in (calls.suspect_wells if calls else ())),
                    *(control.place for control in run.faults),
                    *(
                        run.pools.places[run.pools_of(s)[well]]
                        for s in run.stages
                        for well in s.odd_replicates
                    ),
                ],
            }
        else:
            badged = {Look.PLANTED: (run.samples.places[s] for group in run.planted or () for s in group)}
            badged[Look.SUSPECT] = (
                at for s, at in enumerate(run.samples.places) if calls and s in self._confused
            )
        self._badges = {place: [CONTROL_LOOKS[control.kind]] for place, control in self.controls.items()}
        for look, places in badged.items():
            for place in places:
                self._badges.setdefault(place, []).append(look)
        self.viewport().update()

    def _find_lit(self) -> dict[int, Lit]:
        run, calls = self.seen
        if self.kind is Picked.POOL:
            return lit_by_target([[each == "+" for each in own.results] for own in run.by_target.values()])
        targets = calls.targets.values() if calls else ()
        return lit_by_target([[call in POSITIVE_CALLS for call in own.by_sample] for own in targets])

    def _find_looks(self) -> list[Look]:
        run, calls = self.seen
        if self.kind is Picked.SAMPLE and calls:
            return [*map(CALL_LOOKS.__getitem__, calls.by_sample)]
        if self.kind is Picked.POOL and (run.has_results or not self._compact):
            return [*map(RESULT_LOOKS.__getitem__, run.results)]
        counts = run.design.pools_per_sample if self.kind is Picked.SAMPLE else run.design.pool_sizes
        filled, hollow, confused = Look.FILLED, Look.UNREAD, self._confused
        return [
            Look.UNDETERMINED if count and at in confused else filled if count else hollow
            for at, count in enumerate(counts.tolist())
        ]

    def _find_linked(self) -> None:
        self.linked = self.document.selection.picked.linked(self.kind, self.document.run.design)

    def _follow_pick(self) -> None:
        self._find_linked()
        picked = self.document.selection.picked
        if picked.kind is self.kind and picked.single is not None:
            self.cursor_place = self.plates.places[picked.single]
            self.reveal(self.cursor_place)
        self.viewport().update()

    def _follow_hover(self) -> None:
        hovered = self.document.selection.hovered
        self.glowing = hovered.of(self.kind) or hovered.linked(self.kind, self.document.run.design)
        self.viewport().update()

    def _arrange(self) -> None:
        # Scroll bars must not change the layout that decides whether they are needed.
        room = self.maximumViewportSize() - QSize(self.verticalScrollBar().sizeHint().width(), 0)
        self.map = PlateGeometry.fitting(self.shown, len(self.plates.plates), room)
        size, view = self.map.size, self.viewport().size()
        for bar, whole, visible in (
            (self.horizontalScrollBar(), size.width(), view.width()),
            (self.verticalScrollBar(), size.height(), view.height()),
        ):
            bar.setPageStep(visible)
            bar.setRange(0, max(0, whole - visible))
        if self.cursor_place.plate:
            self.reveal(self.cursor_place)

    def _paint_plate(self, painter: QPainter, plate: int, area: QRect, theme: Colours) -> None:
        cell, wells, ratio = self.map.cell, self.map.wells_rect(plate), self.devicePixelRatioF()
        frame = frame_picture(self.shown, cell, self.font(), ratio, theme)
        painter.drawPixmap(wells.topLeft() - FRAME_MARGIN, frame)
        if self.map.title_height:
            self._paint_title(painter, wells, self._titles[plate], theme)
        left, top = wells.left(), wells.top()
        picked, index_at = self.document.selection.picked.of(self.kind), self.plates.index_at
        shows_names = self.kind is Picked.POOL and cell >= _CELL_FOR_NAMES
        rows = range(self.shown.rows)[
            max(0, (area.top() - top) // cell) : max(0, area.bottom() - top) // cell + 1
        ]
        for row in rows:
            y, places = top + row * cell, places_of_row(plate, row, self.shown.columns)
            indices = [*map(index_at.get, places)]
            for column, index in enumerate(indices):
                if index in picked or index in self.linked or index in self.glowing:
                    box = QRectF(left + column * cell, y, cell, cell)
                    _paint_mark(painter, box, index in picked, index in self.linked, theme)
            painter.drawPixmap(left, y, row_picture(self._looks_of(places, indices), cell, ratio, theme))
            for column, index in enumerate(indices if shows_names else ()):
                if index is not None and not self.plates.is_named_by_well(index):
                    self._paint_name(
                        painter, QRect(left + column * cell, y, cell, cell), self.plates.names[index]
                    )
            for place in self._badges.keys() & places:
                for badge in self._badges[place]:
                    painter.drawPixmap(left + place.column * cell, y, well_pixmap(badge, cell, ratio))

    def _looks_of(self, places: Sequence[Place], indices: Sequence[int | None]) -> tuple[Look | Lit, ...]:
        looks, others = self._looks, self._looks_of_others
        return tuple(
            others.get(place, _VACANT) if index is None else looks[index]
            for place, index in zip(places, indices, strict=True)
        )

    def _paint_title(self, painter: QPainter, wells: QRect, title: str, theme: Colours) -> None:
        font = self.font()
        font.setPixelSize(12)
        painter.setFont(font)
        painter.setPen(QColor(theme.text))
        text = painter.fontMetrics().elidedText(title, Qt.TextElideMode.ElideMiddle, wells.width())
        painter.drawText(wells.left(), wells.top() - COLUMN_LABELS - 3, text)

    def _paint_name(self, painter: QPainter, box: QRect, name: str) -> None:
        """An imported pool is known by its own name, not by the well in which we show it."""
        font = self.font()
        font.setPixelSize(10)
        painter.setFont(font)
        text = painter.fontMetrics().elidedText(
            " ".join(name.split()), Qt.TextElideMode.ElideLeft, box.width() - 2
        )
        tag = painter.boundingRect(box, Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom, text)
        painter.fillRect(tag, QColor(colours().base))
        painter.setPen(QColor(colours().text))
        painter.drawText(tag, text)


def _paint_mark(painter: QPainter, box: QRectF, picked: bool, linked: bool, theme: Colours) -> None:
    """A square behind the well: framed in ink if picked, filled if linked, an outline under the mouse."""
    width = 2 if picked and box.width() > 16 else 1.2
    painter.setPen(QPen(QColor(theme.text if picked else theme.accent), width))
    painter.setBrush(QColor(theme.halo) if picked or linked else QColor(theme.information))
    painter.drawRoundedRect(box.adjusted(width / 2, width / 2, -width / 2, -width / 2), 3, 3)
