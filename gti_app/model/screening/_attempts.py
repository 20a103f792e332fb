"""Plays a first round again, with more care, for as long as that is likely to pay."""

from gti_app.model.screening._trial import SLIGHT, Care, Outcome, Trial

GRAVE = 0.04  # of a cost: worth a replay even where that is slow
_MOST_REPLAYS = 3


class Attempts:
    def __init__(self, trial: Trial, care: Care) -> None:
        self._trial = trial
        self._latest = self._best = trial.play(care)
        self._replays = 0

    @property
    def outcome(self) -> Outcome:
        return self._best.outcome

    @property
    def hope(self) -> float:
        """About what the next attempt would leave as the cost."""
        return self._latest.hope if self.may_save() else self.outcome.cost

    def may_save(self, share: float = SLIGHT) -> bool:
        return self._replays < _MOST_REPLAYS and self._latest.hope < (1 - share) * self.outcome.cost

    def again(self) -> None:
        self._replays += 1
        if self._latest.more_care == self._latest.outcome.care:
            return  # no more care is left to take, and the same would end the same
        self._latest = self._trial.play(self._latest.more_care)
        self._best = min(self._best, self._latest, key=lambda played: played.outcome.cost)

    def promise(self) -> Outcome:
        """The best outcome, with figures that come from following its finished policy throughout."""
        while self.may_save(GRAVE):
            self.again()
        return self.outcome if self._best.is_exact else self._trial.follow(self.outcome)
