"""The optimiser: a search over layouts outside, a PuLP model for the lifts inside.

docs/solver.md explains the method and why each bound is valid.
"""
