"""What is wrong with a draft: `consistency` finds faults, and `plausibility` gives warnings.

Both write to the `log`. `limits` says how large a workbook may be.
"""
