"""What a figure is measured in.

`spelling` knows the words, `prose` finds them in titles and notes, and `factors` says what they
are worth. The layouts gather all that is stated about a figure, and `rule` alone decides on it.
"""
