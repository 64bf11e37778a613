"""Planning a whole programme: the best plan is a shortest path through (phase, layout).

`fleet` numbers the cranes, and `workload` bounds a phase's cost for many layouts at once. With an
`outlook` on the phases to come, `beam` lists the layouts that could be on the best path. Among
those, `cases` finds and proves it, on the graph of `paths`; `pricing` plans the lifts of only the
layouts that it asks for. `whole_job` is the PuLP model of one path. `search` takes turns.
"""
