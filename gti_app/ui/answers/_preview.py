"""The report's own tables, set as text that follows the theme and that a screen reader can read."""

from collections.abc import Iterator
from functools import partial
from html import escape

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QShowEvent, QTextDocument
from PySide6.QtWidgets import QTextBrowser

from gti_app.bench.answers.report import TITLE, Report, report_on
from gti_app.bench.answers.table import ReportTable
from gti_app.bench.run.run import Run
from gti_app.ui.state.document import Document
from gti_app.ui.state.estimator import Estimator
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.theme import colours

# Qt lays text out on the window's thread, so there must be little of it.
_MOST_ROWS, _MOST_LETTERS = 15, 1500
_MARGIN, _GAP, _BOLD = 14, 12, 1.2


class Preview(QTextBrowser):
    """It is written in a worker, and only while someone is looking."""

    def __init__(self, document: Document, estimator: Estimator) -> None:
        super().__init__()
        self._document, self._estimator, self.task = document, estimator, Task(document)
        self._showing = Task(document)
        self._asked: Run | None = None
        self._report: Report | None = None
        self.setAccessibleName("Preview of the report")
        self.setTabChangesFocus(True)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # or it is laid out twice
        self.setMinimumHeight(6 * self.fontMetrics().lineSpacing())
        document.changed.connect(self._follow)
        estimator.changed.connect(self._start_afresh)  # also after every decoding

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._report:
            self._show(self._report)

    def _start_afresh(self) -> None:
        """The old calls must not stay up."""
        self.task.cancel()
        self._asked = None
        self._say(self._document.calls_problem or "Preparing the preview…")
        self._follow()

    def _follow(self) -> None:
        """What is typed meanwhile waits for the job in hand, so that fast typing piles up no work."""
        document, run = self._document, self._document.run
        is_ready = not document.awaits_design and (document.calls or not run.has_results)
        if self.isVisible() and is_ready and run is not self._asked and not self.task.busy:
            self._asked = run
            work = partial(report_on, run, self._estimator.answer, most_rows=_MOST_ROWS + 1)
            self.task.start(work, self._take, self._say)

    def _say(self, why_not: str) -> None:
        self._report = None
        self._showing.cancel()
        self.setPlaceholderText(why_not)
        self.clear()

    def _take(self, report: Report) -> None:
        self._show(report)
        self._follow()

    def _show(self, report: Report) -> None:
        theme, self._report = colours(), report
        page = QTextDocument()  # filling the one on show takes three times as long
        page.setDefaultFont(self.font())
        page.setDocumentMargin(_MARGIN)
        page.setDefaultStyleSheet(
            "p, td { white-space: pre-wrap } table { border-collapse: collapse }"
            f"td {{ padding: 3px; border-bottom: 1px solid {theme.quiet_well} }}"
            f".faint {{ color: {theme.faint} }}"
            f".warning {{ background-color: {theme.caution}; padding: 6px }}"
        )
        page.setHtml("".join(self._html(report)))
        self._showing.in_turns([partial(self._put_up, page)])

    def _put_up(self, page: QTextDocument) -> None:
        bar = self.verticalScrollBar()
        position = bar.value()
        page.setParent(self)
        if (old := self.document()).parent() is self:
            old.deleteLater()
        page.setLayoutEnabled(False)  # or each setting that the view hands on lays it out again
        self.setDocument(page)
        page.setLayoutEnabled(True)
        if position:
            page.size()  # finishes the layout, so that the bar reaches as far as it did
            bar.setValue(position)

    def _html(self, report: Report) -> Iterator[str]:
        answer, warnings, *sections = report
        (_, outcome), *items = answer.rows
        yield f"<h2>{TITLE}</h2><h3>{_text(outcome)}</h3>"
        yield from self._table(answer._replace(rows=items), bold_columns=1)
        if warnings.rows:
            cells = (f"<tr><td class=warning>Warning: {_text(text)}</td></tr>" for (text,) in warnings.rows)
            yield from ["<p></p><table width=100%>", *cells, "</table>"]
        for section in sections:
            if section.rows or section.note:
                yield f"<h3>{section.title}</h3>" + (f"<p>{_text(section.note)}</p>" if section.note else "")
            if section.rows:
                yield from self._table(section.on_a_page)
        yield "<p class=faint>The PDF also draws each plate.</p>"

    def _table(self, table: ReportTable, bold_columns: int = 0) -> Iterator[str]:
        width = self.fontMetrics().horizontalAdvance
        widths = table.widths(
            max(self.width() - 4 * _MARGIN, 20 * _MARGIN),
            lambda text, bold: width(text) * (_BOLD if bold or bold_columns else 1) + _GAP,
        )
        cells = [f"<td width={share:.0f}>" for share in widths]
        cells[table.prose] = "<td>"
        lines = [(table.columns, len(cells))] if table.needs_titles else []
        yield "<table width=100%>"
        for row, bold in [*lines, *((row, bold_columns) for row in table.rows[:_MOST_ROWS])]:
            texts = [f"<b>{_text(text)}</b>" for text in row[:bold]] + list(map(_text, row[bold:]))
            yield f"<tr>{''.join(f'{cell}{text}</td>' for cell, text in zip(cells, texts, strict=True))}</tr>"
        yield "</table>"
        if len(table.rows) > _MOST_ROWS:
            yield f"<p class=faint>These are the first {_MOST_ROWS} rows. The saved report has them all.</p>"


def _text(text: str) -> str:
    return escape(text[:_MOST_LETTERS]).replace("\n", "<br>") + ("…" if len(text) > _MOST_LETTERS else "")
