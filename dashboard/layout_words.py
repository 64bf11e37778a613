"""A layout in the words of a site, for the pages that list several."""

from tcl_core.crane_names import crane_names
from tcl_core.presentation.comparison import ROUNDING, difference
from tcl_core.presentation.formatting import days, money
from tcl_core.presentation.sentences import SAME_DAY
from tcl_core.result import Result


def crane_lines(result: Result) -> list[str]:
    """One for each crane: "TC2: F35 at L5, weeks 36 to 46"."""
    return [
        f"{name}: {crane.type} at {crane.location}" + (f", {crane.weeks}" if crane.weeks else "")
        for crane, name in crane_names(result).items()
    ] or ["No tower crane"]


def against_best(best: Result, mine: Result) -> str:
    """What a hand-picked layout costs beside the search's. Both must have a plan."""
    change, currency = difference(best, mine), mine.site.settings.currency
    assert change is not None
    amount, rival = money(abs(change.cost), currency), "the best plan found"
    if abs(change.cost) < ROUNDING:
        cost = f"the same as {rival}"
    elif change.tie:
        cost = f"about the same as {rival} ({amount} apart, too close to call)"
    else:
        cost = f"{amount} {'more' if change.cost > 0 else 'less'} than {rival}"
    time = f"{days(abs(change.workdays))} {'longer' if change.workdays > 0 else 'less'}"
    time = "as long" if abs(change.workdays) < SAME_DAY else time
    return f"Your layout costs {cost}, and takes {time}."
