"""Brings the user's files into the run: designs, sample lists, and whatever is dropped."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from gti_app._errors import InputError
from gti_app.bench.editing.late import with_late_samples
from gti_app.bench.editing.words import describe_late, describe_side_effect
from gti_app.bench.run.plates import DEFAULT_PLATE, SHAPES, Layout
from gti_app.bench.run.run import Run
from gti_app.bench.words import capitalised, counted, joined
from gti_app.files.choices import NO_CHOICES, Choices
from gti_app.files.designs.pooling import natural_order
from gti_app.files.designs.reader import read_design
from gti_app.files.dropped import Content, possible_contents
from gti_app.files.runs.run_file import SUFFIX, is_run_file
from gti_app.files.samples.racks import Lists, rack_after_rack
from gti_app.files.samples.reader import read_samples, samples_in
from gti_app.files.tables.memory import Memory
from gti_app.files.tables.origin import Origin
from gti_app.model import Progress
from gti_app.ui.files._adding_racks import Adding
from gti_app.ui.files._asking import NOT_IN_PRACTICE, SHOW_CELLS, Reader
from gti_app.ui.files._importing_results import ImportingResults
from gti_app.ui.files.questions import TABLES_AND_WORKBOOKS

_EXAMPLES = 3
_FROM_A_LIST, _NUMBERED = "From a list…", "Numbered…"


class Importing(ImportingResults, ABC):
    @abstractmethod
    def open(self, path: Path | None = None) -> None: ...

    @abstractmethod
    def take_samples(self, lists: Lists, adding: Adding) -> bool:
        """False if the user would rather keep the pools as they are."""

    @abstractmethod
    def take_design(self, run: Run) -> str:
        """Gives the news."""

    def take_dropped(self, paths: list[Path]) -> None:
        stage, folder = self._document.run.latest, self._profile.folder

        def recognise(progress: Progress) -> list[Content] | str | None:
            """None for a run, and the complaint for a table that could be pointed at."""
            if any(path.suffix.lower() == SUFFIX or is_run_file(path) for path in paths):
                return None if len(paths) == 1 else []
            try:
                each = [possible_contents(path, stage, progress, folder) for path in paths]
            except InputError as error:
                with suppress(InputError, OSError):
                    if len(paths) == 1 and Origin(paths[0], "readings").open(NO_CHOICES, progress):
                        return str(error)
                raise
            alike = [content for content in each[0] if all(content in possible for possible in each)]
            return [content for content in alike if len(paths) == 1 or content is not Content.DESIGN]

        def take(possible: list[Content] | str | None) -> None:
            if possible is None:
                self.open(paths[0])
            elif isinstance(possible, str):
                contents = [Content.RESULTS, Content.SAMPLES]
                point = partial(self._take_as, paths, contents, points=True)
                self._notice.say(f"{possible}. Nothing was changed.", SHOW_CELLS, point)
            elif possible:
                self._take_as(paths, possible)
            else:
                self._refuse("Drop one file at a time, or only racks, or only plates. Nothing was changed.")

        if len(paths) == 1 and paths[0].suffix.lower() == SUFFIX:
            self.open(paths[0])
        else:
            self._read(recognise, take)

    def import_design(self, path: Path | None = None) -> None:
        def show(read: tuple[Run, list[str]]) -> None:
            if self.may_leave_run():
                self._tell(self.take_design(read[0]), read[1])

        if file := path or self.questions.file_to_open("Import a design", TABLES_AND_WORKBOOKS):
            self._read_asking(partial(read_design, file, self._document.bounds, SHAPES[DEFAULT_PLATE]), show)

    def import_samples(self, path: Path | None = None) -> None:
        paths = [path] if path else self.questions.files_to_open("Import sample lists", TABLES_AND_WORKBOOKS)
        if len(paths) > 1:
            self._import_racks(_in_order(paths))
        elif paths:
            self._read_table(self._samples_reader(paths[0]))

    def add_late_tubes(self) -> None:
        question = "Late tubes get new pools on the spare wells, and the other pools stay. Which tubes?"
        answer = self.questions.choose(question, _FROM_A_LIST, _NUMBERED)
        if answer == _FROM_A_LIST:
            if path := self.questions.file_to_open("Add late tubes", TABLES_AND_WORKBOOKS):
                reader = self._samples_reader(path)
                self._read_table(reader._replace(show=lambda samples, _: self._take_late(samples)))
        elif answer and (count := self.questions.name("How many late tubes?", "1")):
            if count.isdecimal() and len(count) < 10:
                self._take_late(int(count))
            else:
                self._refuse(f"The number of late tubes must be a whole number, not {count!r}.")

    def _take_late(self, late: Layout | int) -> None:
        document, old = self._document, self._document.run

        def show(run: Run) -> None:
            if document.run is not old or document.awaits_design:
                self._refuse("The run changed while the late tubes were being pooled; add them again.")
                return
            document.edit_pools("addition of late tubes", run)
            notes = [*run.samples.notes[len(old.samples.notes) :], describe_side_effect(old, run)]
            self._tell(describe_late(old, run), list(filter(None, notes)))
            self._notice.holds = lambda: document.run.samples is run.samples

        self._read(partial(with_late_samples, old, late), show)

    def _take_as(self, paths: list[Path], contents: list[Content], points: bool = False) -> None:
        question = f"What does {paths[0].name} hold?" if len(paths) == 1 else "What do these files hold?"
        names = [content.value for content in contents]
        name = names[0] if len(names) == 1 else self.questions.choose(question, *names)
        if name is None:
            return
        if Content(name) is Content.DESIGN:
            self.import_design(paths[0])
        elif self._document.is_practice:
            self._refuse(NOT_IN_PRACTICE)
        elif len(paths) > 1:
            (self._import_racks if Content(name) is Content.SAMPLES else self._import_plates)(
                _in_order(paths)
            )
        elif Content(name) is Content.RESULTS:
            self._import_results(Origin(paths[0], "readings"), points=points)
        else:
            (self._point if points else self._read_table)(self._samples_reader(paths[0]))

    def _samples_reader(self, path: Path) -> Reader[Layout]:
        plate, adding = self._document.request.assay.least_sample_shape, Adding(self.questions)

        def show(samples: Layout, point: Callable[[], None]) -> None:
            if self._take_lists([(path.name, samples)], adding):
                self._tell(f"{path.name}: {_summary(samples)}", list(samples.notes), SHOW_CELLS, point)

        return Reader(
            Origin(path, "samples"),
            lambda source: samples_in(source, path.name, plate)[0],
            lambda samples: " ".join([_summary(samples), *samples.notes]),
            show,
        )

    def _import_racks(self, paths: list[Path]) -> None:
        plate, memory = (
            self._document.request.assay.least_sample_shape,
            Memory(self._profile.folder, "samples"),
        )

        def read(progress: Progress, choices: Choices) -> tuple[Lists, Layout]:
            lists = [(path.name, read_samples(path, plate, progress, choices, memory)[0]) for path in paths]
            return lists, rack_after_rack(lists)

        def show(read: tuple[Lists, Layout]) -> None:
            lists, samples = read
            if self._take_lists(lists, Adding(self.questions)):
                self._tell(f"{len(paths)} files: {_summary(samples)}", list(samples.notes))

        self._read_asking(read, show)

    def _take_lists(self, lists: Lists, adding: Adding) -> bool:
        try:
            return self.take_samples(lists, adding)
        except InputError as error:
            self._refuse(f"{capitalised(str(error))}. Nothing was changed.")
            return False


def _in_order(paths: list[Path]) -> list[Path]:
    return sorted(paths, key=lambda path: natural_order(path.name))


def _summary(samples: Layout) -> str:
    first = [f"{name} in {samples.address(at)}" for at, name in enumerate(samples.names[:_EXAMPLES])]
    racks = counted(len(samples.plates), "rack")
    return f"{counted(len(samples), 'sample')} in {racks}, beginning with {joined(first)}."
