"""Planning the lifts of one layout.

`hauls` lists the ways to serve each need. `lift_search` branches (`branching`) on their
`relaxation` and hunts by `patterns`. Its leaves go to the PuLP model in `formulation`, whose
numbers `extraction` turns into a plan.
"""
