"""What is wrong with a draft: `consistency` finds faults, and `plausibility` gives warnings.

`programme` does both for weeks and units, and `cranes` for types and load charts. All write to the
`log`. `limits` says how large a workbook may be.
"""
