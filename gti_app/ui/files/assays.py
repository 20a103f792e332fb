"""The user's assays: kept in the profile, picked, saved and shared. The last one used is there tomorrow."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from gti_app._errors import InputError
from gti_app.bench.bases.changes import with_assay
from gti_app.bench.planning.subjects import assay_of
from gti_app.bench.run.assay import Assay
from gti_app.bench.words import capitalised
from gti_app.files.assays.assay_file import SUFFIX, assays_in, load_assay, path_for, save_assay
from gti_app.files.disk import naming
from gti_app.ui.files._saving import REPLACE, Saving
from gti_app.ui.files.profile import Profile
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.parts import Notice

NEW_BATCH, KEEP_POOLS = "Start a new batch", "Keep these pools"
_FILES = f"GTI Bench assays (*{SUFFIX})"


class Assays:
    def __init__(
        self,
        document: Document,
        saving: Saving,
        notice: Notice,
        profile: Profile,
        begin: Callable[[Assay], object],
    ) -> None:
        """`begin` starts a new batch."""
        self._document, self._saving, self._notice, self._begin = document, saving, notice, begin
        self._folder, self._settings = profile.folder / "assays", profile.settings
        self.saved: dict[str, Assay] = {}
        self._problems: list[str] = []
        self.look_again()

    @property
    def current(self) -> Assay | None:
        assay = self._document.request.assay
        return assay if assay.name else None

    @property
    def last_used(self) -> Assay | None:
        return self.saved.get(str(self._settings.value("assay", "")))

    @property
    def is_changed(self) -> bool:
        """Whether the open run departs from the saved assay of its name."""
        assay = self._document.run.assay
        if not assay.name or self._document.awaits_design:
            return False
        return self._as_now(assay.name) != self.saved.get(assay.name)

    def look_again(self) -> None:
        """Another window may have saved one."""
        assays, self._problems = assays_in(self._folder)
        self.saved = {assay.name: assay for assay in assays.values()}

    def tell_of_damage(self) -> None:
        if self._problems:
            self._refuse(f"{self._problems[0]}. The file is left in {self._folder}")

    def use(self, assay: Assay) -> None:
        document = self._document
        question = (
            "These pools may already be pipetted. "
            f"{assay.name} can start a new batch, or give its cut-offs to this one."
        )
        if not document.is_locked:
            document.use_assay(assay)
        elif (answer := self._saving.questions.choose(question, NEW_BATCH, KEEP_POOLS)) == KEEP_POOLS:
            document.edit("change of assay", with_assay(document.run, assay))
        elif not (answer and self._begin(assay)):
            return
        self._settings.setValue("assay", assay.name)

    def use_none(self) -> None:
        """The parameters stay as they are."""
        self._settings.remove("assay")
        if self._document.request.assay.name != self._document.run.assay.name:
            self._document.drop_request()
        if self._document.run.assay.name:
            self._document.edit("change of assay", self._document.run.with_settings(name=""))

    def save(self) -> None:
        if self.current:
            self._save_as(self.current.name)

    def save_as(self) -> None:
        name = self._saving.questions.name("Name the assay, such as Flu A", "")
        if name and self._may_replace(name):
            self._save_as(name)

    def open(self, path: Path | None = None) -> None:
        """A colleague's. It joins the user's own."""
        if not (file := path or self._saving.questions.file_to_open("Open a shared assay", _FILES)):
            return
        try:
            assay = load_assay(file)
        except InputError as error:
            self._refuse(f"{error}. Nothing was changed")
            return
        if self.saved.get(assay.name) == assay or (self._may_replace(assay.name) and self._keep(assay)):
            self.use(assay)

    def revise(self, name: str, change: Callable[[Assay], Assay]) -> Assay | None:
        """Changes the saved assay of that name, if there is one, and gives it as it then is."""
        self.look_again()
        if name not in self.saved or not self._keep(change(self.saved[name])):
            return None
        self._document.changed.emit()
        return self.saved[name]

    def share(self) -> None:
        if not self.current:
            return
        name = self.current.name
        if path := self._saving.questions.file_to_write(
            "Share the assay", _FILES, path_for(name, self._folder).name
        ):
            try:
                save_assay(self._as_now(name), path)
            except InputError as error:
                self._refuse(error)
            else:
                self._notice.say(
                    f"Saved {path.name}. Colleagues drop it on their window.", "Dismiss", problem=False
                )

    def remove(self) -> None:
        name = self.current.name if self.current else ""
        question = f"Remove the assay {name}? Runs keep their own copy."
        if name in self.saved and self._saving.questions.choose(question, "Remove"):
            path = path_for(name, self._folder)
            try:
                with naming(path):
                    path.unlink(missing_ok=True)
            except InputError as error:
                self._refuse(error)
            self.look_again()
            self._document.changed.emit()

    def _as_now(self, name: str) -> Assay:
        """A guarantee keeps the rates that it is checked against, unless it was saved without any."""
        assay, known = replace(assay_of(self._document.run), name=name), self.saved.get(name)
        if known and not known.terms:
            return assay
        return replace(assay, basis=assay.basis.with_terms(self._document.terms))

    def _may_replace(self, name: str) -> bool:
        self.look_again()
        question = f"You have an assay called {name}. Replace it?"
        return name not in self.saved or bool(self._saving.questions.choose(question, REPLACE))

    def _save_as(self, name: str) -> None:
        try:
            assay = self._as_now(name)
        except InputError as error:
            self._refuse(capitalised(str(error)))
            return
        if self._keep(assay):
            self._settings.setValue("assay", name)
            self._document.edit("change of assay", with_assay(self._document.run, assay))
            self._notice.say(
                f"Saved the assay {name}. The next batch starts from it.", "Dismiss", problem=False
            )

    def _keep(self, assay: Assay) -> bool:
        try:
            with naming(self._folder):
                self._folder.mkdir(parents=True, exist_ok=True)
            save_assay(assay, path_for(assay.name, self._folder))
        except InputError as error:
            self._refuse(error)
            return False
        self.look_again()
        return True

    def _refuse(self, problem: object) -> None:
        self._notice.say(f"{problem}.", "Dismiss")
