"""Planning the lifts of one layout.

`hauls` lists the ways to serve each need. `lift_search` branches (`branching`) on their
`relaxation`, and sends a `hunt` through `patterns` for good plans. Both end in the PuLP model in
`formulation`, which `extraction` solves and turns into a plan.
"""
