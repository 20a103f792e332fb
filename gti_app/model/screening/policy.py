"""The numbers by which a plan's calls and later rounds follow from the samples' chances."""

from dataclasses import dataclass

from gti_app._errors import InputError
from gti_app.model.rates import is_number


@dataclass(frozen=True, kw_only=True)
class Policy:
    """A run keeps this, so that it goes on as it was planned. Prices are in wells that hold one sample."""

    miss_price: float = 200.0  # of clearing a positive; the one number that the planner searches
    inhibitor_price: float = 10.0  # of clearing an inhibitor that spoils whole pools
    open_cost: float = 2.5  # of a sample that is still undetermined at the end
    doubt: float = 0.05  # the largest chance that a sample called positive is not

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not (is_number(value) and value > 0) or (name == "doubt" and value > 1):
                raise InputError(f"the plan's {name} cannot be {value}; plan the screening again")


USUAL_POLICY = Policy()


def from_thresholds(
    *,
    retest_positive: float,
    retest_inhibitor: float,
    clear_positive: float,
    clear_inhibitor: float,
    doubt: float,
    open_cost: float,
) -> Policy:
    """For runs saved with limits on chances: those just worth a well, and those cleared at the end.

    Each pair of limits implies two prices. The higher one is taken, so nobody is cleared more readily.
    """
    for limit in (retest_positive, retest_inhibitor, clear_positive, clear_inhibitor):
        if not (is_number(limit) and 0 < limit <= 1):
            raise InputError(f"a limit on chances in the plan cannot be {limit}; plan the screening again")
    return Policy(
        miss_price=max(1 / retest_positive, open_cost / clear_positive),
        inhibitor_price=max(1 / retest_inhibitor, open_cost / clear_inhibitor),
        open_cost=open_cost,
        doubt=doubt,
    )
