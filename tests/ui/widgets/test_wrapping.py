from PySide6.QtWidgets import QPushButton, QWidget

from gti_app.ui.widgets.fitting import Scrolling, WrappingRow
from gti_app.ui.widgets.parts import STRETCH, column, row


def test_it_wraps_before_its_page_scrolls_sideways_and_unwraps_again(qtbot):
    first, second, page = QPushButton(minimumWidth=300), QPushButton(minimumWidth=200), QWidget()
    page.setLayout(column(WrappingRow(row(first), row(second)), STRETCH))
    area = Scrolling(page)
    qtbot.addWidget(area)
    area.show()
    for width, is_wrapped in ((600, False), (400, True), (600, False)):
        area.resize(width, 300)
        qtbot.waitUntil(lambda wanted=is_wrapped: (second.y() > first.geometry().bottom()) == wanted)
        assert area.horizontalScrollBar().maximum() == 0
