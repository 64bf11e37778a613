"""Choosing the cranes for one typical day.

`enumeration` lists sets of slots and `screening` bounds them; where they are too many to list,
`siting` branches on `siting_program`, which pays `store_tolls`. `heights` then picks the types.
`scouting` only hunts for plans, by a `neighbourhood` search that an `estimate` guides.
"""
