"""The optimiser. docs/solver.md explains the method and why each bound is valid.

`search` is the way in. `money` picks its unit, and `choices`, `slots` and `layout` turn a site into
arrays. Below them, `layouts` chooses the cranes, `lifts` plans the lifts of one layout, `programme`
joins the phases of a job, and `machinery` knows nothing of cranes.
"""
