"""A unit that is stated where none is read, or only shows in the figures, gets a warning."""

import pytest
from openpyxl.comments import Comment

from tests.workbook.books import (
    SITE,
    assert_reads_as_clean,
    clean,
    opened,
    patched,
    read,
    typed,
    warnings,
)


def commented(text):
    workbook = opened(clean())
    workbook["Load charts"]["B1"].comment = Comment(text, "Al")
    return workbook


def test_a_unit_in_a_comment():
    (warning,) = warnings(commented("Al:\nin feet"))
    assert warning.startswith('Load charts, B1: The cell\'s comment says "feet"')


@pytest.mark.parametrize("text", ["In metres", "Ask the hirer whether he has it in feet"])
def test_other_comments_are_passed_over(text):
    assert_reads_as_clean(commented(text))


def test_damaged_comments_do_no_harm():
    book = patched(
        commented("in feet"), lambda name, text: text[:60] if "/comment" in name else text
    )
    assert_reads_as_clean(book)


def test_a_note_on_a_sheet_of_ones_own_concerns_only_figures_without_a_unit():
    book = clean(Notes=[["All weights in kg"]])
    assert_reads_as_clean(book)
    project = read(typed({"Demand!C1": "Total"}, book))
    (warning,) = map(str, project.warnings)
    assert project.site == SITE
    assert warning.startswith('Notes, A1: "kg" may be meant for Total')


def test_radii_that_are_the_jibs_length_in_feet():
    book = typed({"Load charts!B2": 65, "Load charts!B3": 100})
    assert not warnings(book)
    (warning,) = warnings(typed({"Load charts!B1": "Radius"}, book))
    assert warning.startswith("Load charts, B3: The chart of M1 runs to 100 m")
