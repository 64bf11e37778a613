"""From a file to a project; `project` is the way in.

`formats` opens a file as `cells`, `contents` tells its sheets apart, and `layouts` finds each table
by its `labels`. `values` converts a cell, with `numerals`, `units`, `dates`, `names` and
`outlines`, into a `draft` of the site. `scenarios` and `remarks` read the rest, and `migration`
brings an older format up to date.
"""
