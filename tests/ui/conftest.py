import pytest
from PySide6.QtCore import Qt

from gti_app.ui.files.profile import Profile
from gti_app.ui.shell.application import application
from gti_app.ui.shell.main_window import MainWindow
from gti_app.ui.shell.self_test import settle


class User:
    """Works the real widgets, and answers the dialogs from a script."""

    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.document = qtbot, window, window.document
        self.answers, self.asked, self.file = [], [], None

    def choose(self, question, *answers):
        self.asked.append(question)
        answer = self.answers.pop(0)
        assert answer is None or answer in answers
        return answer

    def name(self, question, suggestion):
        return self.answers.pop(0)

    def file_to_open(self, *details):
        return self.file

    file_to_write = folder_to_open = file_to_open

    def files_to_open(self, *details):
        return self.file if isinstance(self.file, list) else list(filter(None, [self.file]))

    def wait(self):
        settle(self.window)

    def command(self, name, file=None, answers=()):
        self.file, self.answers = file, list(answers)
        assert self.window.commands[name].isEnabled()
        self.window.commands[name].trigger()
        self.wait()
        assert not self.answers

    def press(self, button, answers=()):
        self.answers = list(answers)
        panel = self.window.parameters
        if panel.isAncestorOf(button) and panel.summary.isVisible() and not button.isVisible():
            panel.unfold_button.click()
            self.qtbot.wait(1)  # for the layout
        assert button.isVisible()
        self.qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
        self.wait()
        assert not self.answers

    def fill(self, box, value):
        box.selectAll()
        self.qtbot.keyClicks(box, str(value))
        self.wait()

    def click_well(self, view, index, modifier=Qt.KeyboardModifier.NoModifier):
        self.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, modifier, view.centre_of(index))

    def read_out(self):
        return "".join(result or "." for result in self.document.run.results)


@pytest.fixture
def launch(qtbot, tmp_path_factory):
    """Opens a window and gives its user. The windows of one test share a profile."""
    folder, windows = tmp_path_factory.mktemp("profile"), []

    def launch(basis="bounds"):
        """`basis` is the way of planning that was last chosen; None is a first launch."""
        application()
        profile = Profile(folder)
        if basis:
            profile.settings.setValue("basis", basis)
        window = MainWindow(profile)
        windows.append(window)
        if len(windows) == 1:
            window.resize(1366, 768)
        with qtbot.waitActive(window):
            window.show()
        user = window.files.questions = User(qtbot, window)
        user.wait()
        return user

    yield launch
    for window in windows:
        window.shut_down()
        window.hide()
        window.deleteLater()


@pytest.fixture
def user(launch):
    return launch()


@pytest.fixture
def newcomer(launch):
    """At a first launch, which plans by rates."""
    return launch(None)


@pytest.fixture
def other_user(launch, user):
    return launch()


@pytest.fixture
def window(user):
    return user.window


@pytest.fixture
def grid(user, window):
    user.command("read")
    return window.read_page.grid
