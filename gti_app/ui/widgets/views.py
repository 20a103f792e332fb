"""The views of one step, as tabs."""

from typing import NamedTuple

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QTabWidget, QWidget

from gti_app.ui.widgets.fitting import Scrolling


class View(NamedTuple):
    title: str
    page: QWidget
    tip: str = ""


class Views(QTabWidget):
    """The tabs show only where there is a choice."""

    def __init__(self, name: str, *views: View) -> None:
        super().__init__(documentMode=True)
        self.tabBar().setAccessibleName(name)
        self.tabBar().setDrawBase(False)
        self.views, self.pages = views, [view.page for view in views]
        for title, page, tip in views:
            self.setTabToolTip(self.addTab(Scrolling(page), title), tip)
        self.tabBarClicked.connect(lambda: QTimer.singleShot(0, self, self._hand_over_keys))
        self._show_tabs()

    @property
    def page(self) -> QWidget:
        return self.pages[self.currentIndex()]

    def show_page(self, page: QWidget) -> None:
        self.setCurrentIndex(self.pages.index(page))

    def offers(self, page: QWidget) -> bool:
        return self.isTabVisible(self.pages.index(page))

    def offer(self, page: QWidget, is_offered: bool) -> None:
        """A view with nothing to show is left out."""
        if self.isTabVisible(index := self.pages.index(page)) != is_offered:
            if not is_offered and page is self.page:
                self.setCurrentIndex(0)
            self.setTabVisible(index, is_offered)
            self._show_tabs()

    def _show_tabs(self) -> None:
        self.tabBar().setVisible(sum(map(self.isTabVisible, range(self.count()))) > 1)

    def _hand_over_keys(self) -> None:
        self.page.setFocus()
