"""How large a workbook may be. Each limit is far above a real site."""

from tcl_core.faults import Fault, InputError

MAX_FILE_MB = 30
MAX_UNZIPPED_MB = 100
MAX_SHEETS = 200
MAX_ROWS = 50_000  # filled rows on one sheet
MAX_CELLS = 1_000_000  # filled cells in the workbook
MAX_NAMES = 5_000  # crane types, locations, supply points and so on, each
MAX_SCENARIOS = 200
MAX_ROUTES = 10_000_000  # type x location x supply point x demand row, both ends in reach
MAX_PROGRAMME_ROUTES = 100_000_000  # the same to each landing point, over all phases
MAX_LISTED = 200  # faults, and again warnings; the rest are counted

MEGABYTE = 1024 * 1024


def refusal(cause: str, remedy: str, sheet: str = "") -> InputError:
    """The error for a file that is not read any further."""
    return InputError([Fault(sheet, "", cause, remedy)])
