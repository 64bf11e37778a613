"""Numbers with their units, written the same way everywhere."""

from collections.abc import Iterable
from datetime import date

from tcl_core.settings import SETTINGS
from tcl_core.weeks import Weeks

COST_PARTS = {
    "fixed": "Erection and dismantling",
    "variable": "Crane hire",
    "wage": "Operators' wages",
    "operation": "Running the cranes",
    "other": "Other means",
    "supply": "Supply point set-up",
    "delay": "Delay penalty",
    "load": "Loading conflicts",
    "unload": "Unloading conflicts",
    "cross": "Crossing conflicts",
}
MISSING = "–"
_NUMBER_WORDS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_COMPASS = (
    "north",
    "north-east",
    "east",
    "south-east",
    "south",
    "south-west",
    "west",
    "north-west",
)


def number(value: float, decimals: int = 0, *, signed: bool = False, trim: bool = True) -> str:
    """With thousands separators. What rounds to zero has no sign."""
    digits = f"{abs(value):,.{decimals}f}"
    if trim and decimals:
        digits = digits.rstrip("0").rstrip(".")
    return _sign(round(value, decimals), signed) + digits


def money(value: float, currency: str = "", signed: bool = False) -> str:
    """An amount: $161,087 or 161,087 EUR. Small ones keep their cents."""
    cents = abs(value) < 10 and round(value, 2) % 1 != 0
    return _amount(value, 2 if cents else 0, currency, signed)


def rate(value: float, currency: str = "") -> str:
    """A price that a user typed, which is not rounded away: $0.05, $212.50."""
    decimals = next((d for d in (0, 2, 3) if abs(round(value, d) - value) < 1e-9), 4)
    return _amount(value, decimals, currency, signed=False)


def currency_affixes(currency: str) -> tuple[str, str]:
    """What goes before and after an amount: a symbol leads, a code follows."""
    if not currency:
        return "", ""
    is_symbol = len(currency) <= 3 and not currency[-1].isalnum() and currency[-1] != "."
    return (currency, "") if is_symbol else ("", f" {currency}")


def days(value: float, signed: bool = False) -> str:
    unit = "workday" if abs(round(value, 1)) == 1 else "workdays"
    return f"{number(value, 1, signed=signed)} {unit}"


def length(value: float) -> str:
    return f"{number(value, 1)} m"


def tonnes(value: float) -> str:
    return f"{number(value, 2 if abs(value) < 1 else 1)} t"


def minutes(value: float) -> str:
    return f"{number(value)} min"


def percent(fraction: float, signed: bool = False) -> str:
    """More decimals for smaller figures, so that 0.04% is not shown as 0%."""
    size = abs(fraction)
    decimals = 2 if size < 0.01 else 1 if size < 0.1 else 0
    return f"{number(100 * fraction, decimals, signed=signed)}%"


def compass_point(bearing: float) -> str:
    """The nearest of eight, for degrees clockwise from north."""
    return _COMPASS[round(bearing / 45) % 8]


def counted(count: float, noun: str) -> str:
    return f"{tally(count)} {noun}{'' if tally(count) == '1' else 's'}"


def tally(count: float) -> str:
    """A count that may be an average: 54, 7.5, 0.02."""
    return number(count, 2 if count < 1 else 1 if count < 1000 else 0)


def in_words(count: int) -> str:
    return _NUMBER_WORDS[count] if count < len(_NUMBER_WORDS) else number(count)


def week_range(weeks: Weeks) -> str:
    """For a column that is headed Weeks."""
    return str(weeks).split(" ", 1)[1]


def calendar_day(day: date) -> str:
    return f"{day.day} {day:%b %Y}"


def listed(items: Iterable[str], most: int | None = None) -> str:
    """Items as "a, b and c"; beyond `most` of them, "a, b and 5 more"."""
    words = list(items)
    if most is not None and len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def headed(label: str, unit: str) -> str:
    """A column or axis heading with its unit or currency, if there is one."""
    return f"{label} ({unit})" if unit else label


def setting_value(name: str, value: object, currency: str = "") -> str:
    """The value of a setting with its unit: "yes", "$1,500", "2 m", "no limit"."""
    declared = SETTINGS[name]
    if value is None:
        return "not set" if name == "start_date" else "no limit"
    if isinstance(value, date):
        return calendar_day(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, int | float):
        return str(value)
    if declared.money:
        return rate(value, currency)
    unit = declared.unit.removesuffix("s") if value == 1 else declared.unit
    return f"{number(value, 4)} {unit}".strip().replace(" %", "%")


def _amount(value: float, decimals: int, currency: str, signed: bool) -> str:
    before, after = currency_affixes(currency)
    return f"{_sign(round(value, decimals), signed)}{before}{abs(value):,.{decimals}f}{after}"


def _sign(value: float, signed: bool) -> str:
    return "−" if value < 0 else "+" if signed and value > 0 else ""
