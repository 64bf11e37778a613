"""Figures to hold the Munich scenarios against.

The paper's are from Ahmadnia, Ghanbari and Maghrebi (2025), section 4. A known objective belongs
to a plan that passed the audit, so no optimum is higher and no valid bound is either.
"""

from typing import NamedTuple


class Reference(NamedTuple):
    paper: str
    known_objective: float


MUNICH = {
    "Base": Reference("types 1, 2 at 2, 4; 120.2 days; 162,437", 161_087),
    "One crane": Reference("type 7 at 2; 224 days; 320,232", 319_939),
    "Three cranes": Reference("types 1, 2, 1 at 1, 2, 5; 114 days; 216,871", 216_315),
    "Model 2 only": Reference("types 4, 5 at 2, 4; 120 days; 172,053", 172_395),
    "Model 3 only": Reference("types 7, 8 at 2, 4; 114 days; 187,578", 187_797),
    "Delay penalty off": Reference("type 4 at 3; 261 days", 151_692),
    "Allow delay off": Reference("types 7, 5 at 2, 4; 6% dearer", 165_942),
    "Pace 1.5": Reference("3 cranes; 80 days; 177,846", 181_909),
    "Pace 2": Reference("4 cranes; 58 days; 185,107", 183_793),
    "T1 at L2, T2 at L5": Reference("days +47%, cost +84%", 298_735),
    "Safety off": Reference("type 1 twice, colliding", 159_650),
    "Handling time off": Reference("type 4 at 2; true cost +137%, days +122%", 82_904),
    "Crane costs off": Reference("4 cranes; true cost +115%", 6_963),
    "Storage capacity off": Reference("0.7% cheaper; points up to 58% overfull", 161_087),
    "Supply point 9 excluded": Reference("longer jibs; 2% dearer", 161_097),
}


def agrees(name: str, objective: float, bound: float, gap: float) -> bool:
    """Whether a result contradicts nothing that is known. The figures above are rounded."""
    known = MUNICH[name].known_objective + 1
    return bound <= known and objective * (1 - gap) <= known
