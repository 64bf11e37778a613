"""A first plan from a few outlines: what a manager draws, and all that follows from it.

`typical` has the assumed rates and the empty job. `work` turns a building's storeys into
activities, `masts` proposes crane locations and `cranes` the generic cranes that could suit.
`following` keeps those in step with the drawing, by `merging`, so that the user's own edits stay.
`needs` says what a job lacks before it can be planned.
"""
