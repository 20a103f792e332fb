"""Text and tables that flow down numbered pages. No text is ever read as markup."""

import io
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from reportlab import rl_config
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.pdfgen.canvas import Canvas

from gti_app import __version__
from gti_app.files.exports.pdf._fonts import Lettering, Runs
from gti_app.model import Progress

_SIZES = {"a4": A4, "letter": LETTER}
MARGIN = 40  # like every length here, in points
BODY, LEADING = 9, 1.3
TICK = "(tick box)"  # as a column's title, fills the column with boxes
_PADDING = 3

rl_config.useA85 = 0  # binary streams are smaller, and much quicker to write


class _Type:
    """All the text of one page, as one object that sets its font only when that changes, for speed."""

    def __init__(self, canvas: Canvas) -> None:
        self.text = canvas.beginText()
        self._font, self._is_white = ("", 0.0), False

    def set_lines(self, x: float, y: float, lines: list[Runs], size: float, white: bool = False) -> None:
        if white != self._is_white:
            self.text.setFillGray(int(white))
            self._is_white = white
        self.text.setTextOrigin(x, y)
        for runs in lines:
            for count, (font, run) in enumerate(runs, 1):
                if (font.fontName, size) != self._font:
                    self._font = font.fontName, size
                    self.text.setFont(*self._font, LEADING * size)
                (self.text.textLine if count == len(runs) else self.text.textOut)(run)


class Pages:
    """`top` is the height at which the next thing is drawn."""

    def __init__(
        self, title: str, footer: str, paper: str, progress: Progress, *, wide: bool = False
    ) -> None:
        page_width, self._height = _SIZES[paper][:: -1 if wide else 1]
        self.width = page_width - 2 * MARGIN
        self.top = self._height - MARGIN
        self.lettering = Lettering()
        self._file, self._footer, self._progress = io.BytesIO(), footer, progress
        self.canvas = Canvas(self._file, (page_width, self._height), pageCompression=1)
        self.canvas.setTitle(title)
        self.canvas.setAuthor(f"GTI Bench {__version__}")
        self._heading, self._type = "", _Type(self.canvas)
        self.wrapped = lru_cache(4096)(self._wrapped)

    @property
    def room(self) -> float:
        return self.top - MARGIN - BODY

    def make_room(self, height: float) -> None:
        if height > self.room and self.top < self._height - MARGIN:
            self.turn()

    def turn(self) -> None:
        self._progress.report(f"Writing page {self.canvas.getPageNumber():,}")
        self.write(MARGIN, MARGIN - 12, self._footer, 7)
        self.write(MARGIN + self.width, MARGIN - 12, f"Page {self.canvas.getPageNumber()}", 7, align=1)
        if self.lettering.spelt_out:
            self.write(MARGIN, MARGIN - 3, "[U+…] is the code of a character that could not be printed.", 7)
        self.canvas.drawText(self._type.text)
        self.canvas.showPage()
        self._type = _Type(self.canvas)
        self.top = self._height - MARGIN

    def finish(self) -> tuple[bytes, list[str]]:
        notes = []
        if unknown := sorted(self.lettering.spelt_out):
            notes.append(
                "Some characters in names cannot be printed with this computer's fonts, so they appear as "
                f"their codes, such as [U+{ord(unknown[0]):04X}]. "
                "The workbook and the CSV files carry every name as it is."
            )
        self.turn()
        self.canvas.save()
        return self._file.getvalue(), notes

    def write(
        self,
        x: float,
        y: float,
        text: str,
        size: float,
        bold: bool = False,
        align: float = 0,
        white: bool = False,
    ) -> None:
        """`align` is the share of the text that lies left of `x`."""
        if align:
            x -= align * self.lettering.width(text, size, bold)
        self._type.set_lines(x, y, [self.lettering.runs(text, bold)], size, white)

    def heading(self, text: str, size: float = 12, *, keep: float = 50) -> None:
        """Stays on one page with the next `keep` points."""
        self.make_room(3 * size + keep)
        if self.top < self._height - MARGIN:
            self.top -= size
        self.paragraph(text, size, bold=True)
        self._heading = text

    def paragraph(self, text: str, size: float = BODY, *, bold: bool = False) -> None:
        for line in self.wrapped(text, self.width, size, bold):
            self.make_room(LEADING * size)
            self.write(MARGIN, self.top - size, line, size, bold)
            self.top -= LEADING * size
        self.top -= size / 3

    def table(
        self,
        titles: Sequence[str],
        shares: Sequence[float],
        rows: Iterable[Sequence[str]],
        size: float = BODY,
        *,
        labelled: bool = False,
    ) -> None:
        """The heading and any titles repeat on each page. A `labelled` table's first column is bold."""
        is_bold = [labelled and not column for column in range(len(shares))]
        widths = [self.width * share / sum(shares) for share in shares]
        all_bold = [True] * len(shares)
        header = (
            self._cells(["" if t == TICK else t for t in titles], widths, size, all_bold) if titles else []
        )
        header_is_due = True
        for row in rows:
            cells = self._cells(row, widths, size, is_bold)
            self._progress.check()
            while True:  # only a row about as tall as a page is split
                before = self.canvas.getPageNumber()
                self.make_room(_height(cells, size) + header_is_due * _height(header, size))
                has_turned = self.canvas.getPageNumber() != before
                if has_turned:
                    self.paragraph(f"{self._heading} (continued)", 10, bold=True)
                if header and (header_is_due or has_turned):
                    self._row(header, widths, size, all_bold, rule=0.8)
                header_is_due = False
                fitting = max(1, int((self.room - 2 * _PADDING) / (LEADING * size) + 1e-6))
                if titles and titles[0] == TICK:
                    self.canvas.setLineWidth(0.7)
                    self.canvas.rect(MARGIN + 1, self.top - _PADDING - size - 1, size, size)
                self._row([lines[:fitting] for lines in cells], widths, size, is_bold, rule=0.2)
                if not any(cells := [lines[fitting:] for lines in cells]):
                    break

    def _cells(
        self, row: Sequence[str], widths: list[float], size: float, is_bold: list[bool]
    ) -> list[list[str]]:
        return [
            self.wrapped(cell, width - 2 * _PADDING, size, bold)
            for cell, width, bold in zip(row, widths, is_bold, strict=True)
        ]

    def _row(
        self, cells: list[list[str]], widths: list[float], size: float, is_bold: list[bool], rule: float
    ) -> None:
        x: float = MARGIN
        for lines, width, bold in zip(cells, widths, is_bold, strict=True):
            if lines:
                runs = [self.lettering.runs(line, bold) for line in lines]
                self._type.set_lines(x, self.top - _PADDING - size, runs, size)
            x += width
        self.top -= _height(cells, size)
        self.canvas.setLineWidth(rule)
        self.canvas.line(MARGIN, self.top, MARGIN + self.width, self.top)

    def _wrapped(self, text: str, width: float, size: float, bold: bool) -> list[str]:
        """Breaks at spaces, and inside a word only if it is wider than a line."""
        measure = self.lettering.width
        lines = []
        for paragraph in text.splitlines():
            if measure(paragraph, size, bold) <= width:
                lines.append(paragraph)
                continue
            line, used = "", 0.0
            for word in re.findall(r" *[^ ]+", paragraph):
                for piece in [word] if measure(word, size, bold) <= width else word:
                    needed = measure(piece, size, bold)
                    if line and used + needed > width:
                        lines.append(line)
                        line, used, piece = "", 0.0, piece.lstrip(" ")
                    line, used = line + piece, used + needed
            lines.append(line)
        return lines


def _height(cells: list[list[str]], size: float) -> float:
    return max(1, *map(len, cells)) * LEADING * size + 2 * _PADDING if cells else 0
