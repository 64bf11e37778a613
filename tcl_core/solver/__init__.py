"""The optimiser. docs/solver.md explains the method and why each bound is valid.

`choices`, `slots` and `layout` turn a site into arrays, and `search` is the way in. Below it,
`layouts` chooses the cranes, `lifts` plans the lifts of one layout, and `machinery` knows nothing
of cranes.
"""
