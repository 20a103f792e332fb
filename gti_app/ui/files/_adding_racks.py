"""Asks whether imported samples join those of the run, or take their place."""

from gti_app.bench.run.plates import Layout
from gti_app.bench.words import counted
from gti_app.files.samples.racks import Lists, rack_after_rack
from gti_app.ui.files.questions import Questions

ADD, REPLACE = "Add", "Replace"


class Adding:
    """One import. If its file is read again by pointing, the new reading replaces only the old one."""

    def __init__(self, questions: Questions) -> None:
        self._questions = questions
        self._kept: Layout | None = None
        self._gave: tuple[str, ...] = ()

    def alone(self, lists: Lists) -> Layout:
        return self._onto(None, lists)

    def beside(self, present: Layout | int, lists: Lists) -> Layout | None:
        """None for Cancel."""
        if isinstance(present, int) or present.is_numbered:
            return self.alone(lists)
        if present.names == self._gave:
            return self._onto(self._kept, lists)
        new = sum(len(layout) for _, layout in lists)
        answer = self._questions.choose(
            f"This run already has {counted(len(present), 'named sample')}. "
            f"Add {counted(new, 'sample')} to the run, or replace what it has?",
            ADD,
            REPLACE,
        )
        return self._onto(present if answer == ADD else None, lists) if answer else None

    def _onto(self, kept: Layout | None, lists: Lists) -> Layout:
        samples = rack_after_rack(lists, kept)
        self._kept, self._gave = kept, samples.names
        return samples
