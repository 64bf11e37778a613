"""What any best-first search needs.

`tasks` are the units of work, `agenda` orders them, `tree` is the branching kind, and `standings`
and `cache` keep what was found. `backend`, `pulp_solvers` and `warm_program` are all that touches a
solver.
"""
