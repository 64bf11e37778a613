"""However its tables are laid out, a workbook gives the same site as a clean one."""

import pytest

from tests.workbook.books import (
    SITE,
    SPEEDS,
    assert_reads_as_clean,
    clean,
    faults,
    opened,
    read,
    typed,
    warnings,
)


def _totals(rows, label, formula=False):
    sums = [
        ("=SUM(A1:A9)" if formula else sum(column)) if not isinstance(column[0], str) else None
        for column in zip(*rows[1:], strict=True)
    ]
    return [*rows, [label, *sums[1:]]]


def _units_row(rows):
    labels, _, units = zip(*(header.partition(" (") for header in rows[0]), strict=True)
    return [labels, [unit.rstrip(")") for unit in units], *rows[1:]]


def _headers(change):
    return lambda rows: [[change(header) for header in rows[0]], *rows[1:]]


def _cells(kind, change):
    return lambda rows: [[change(v) if isinstance(v, kind) else v for v in row] for row in rows]


ON_EVERY_SHEET = {
    "clean": lambda rows: rows,
    "titles": lambda rows: [["Block C tender"], ["Name", "A. Person"], [], *rows],
    "empty rows": lambda rows: [part for row in rows for part in ([], row, [" "])],
    "empty columns": lambda rows: [[part for v in row for part in (None, v)] for row in rows],
    "columns reversed": lambda rows: [row[::-1] for row in rows],
    "extra column": lambda rows: [[*rows[0], "Checked"], *([*row, "by phone"] for row in rows[1:])],
    "footnote": lambda rows: [*rows, [], ["* Rates exclude VAT"]],
    "header repeated": lambda rows: [*rows[:2], rows[0], *rows[2:]],
    "group header": lambda rows: [["Values", "From the tender"], *rows],
    "units in a row of their own": _units_row,
    "on its side": lambda rows: list(zip(*rows, strict=True)),
    "upper case": _headers(str.upper),
    "snake case": _headers(lambda h: h.lower().replace("(", "").strip(")").replace(" ", "_")),
    "square brackets": _headers(lambda h: h.replace("(", "[").replace(")", "]") + " *"),
    "unit in words": _headers(lambda h: h.replace("(", "in ").rstrip(")")),
    "no units": _headers(lambda h: h.partition(" (")[0]),
    "line breaks": _headers(lambda h: h.replace(" ", "\n")),
    "padded text": _cells(str, lambda text: f"\xa0 {text}\u200b "),
    "numbers as text": _cells(int | float, str),
    "decimal commas": _cells(int | float, lambda n: f"{n:,}".translate({44: ".", 46: ","})),
    "thousands separators": _cells(int | float, "{:,}".format),
    "spaces in thousands": _cells(int | float, lambda n: f"{n:,}".replace(",", "\u202f")),
    "totals": lambda rows: _totals(rows, "Total"),
    "totals as formulas": lambda rows: _totals(rows, "Grand total:", formula=True),
}


@pytest.mark.parametrize("change", ON_EVERY_SHEET.values(), ids=ON_EVERY_SHEET)
def test_a_habit_on_every_sheet(change):
    assert_reads_as_clean({name: change(rows) for name, rows in clean().items()})


@pytest.mark.parametrize(
    "rename", [str.upper, lambda name: f" {name.replace(' ', '_')} ", "1. {}".format]
)
def test_sheets_in_any_order_case_and_spacing(rename):
    sheets = {rename(name): rows for name, rows in reversed(clean().items())}
    assert_reads_as_clean({"Notes": [["Rates to be confirmed"]], **sheets, "Sheet1": []})


def test_names_in_any_case_and_spacing():
    cells = {"Demand!A2": "d 1", "Storage!B2": "STEEL", "Load charts!A2": "m1", "Storage!A4": "s2."}
    assert_reads_as_clean(typed(cells))


def test_sums_without_a_label_are_a_totals_row():
    sheets = clean()
    assert_reads_as_clean(
        {name: _totals(rows, None) for name, rows in sheets.items()}
        | {"Settings": sheets["Settings"]}
    )


def test_a_subtotal_is_left_out_with_a_warning():
    sheets = clean()
    sheets["Demand"].insert(3, ["D1 total", None, 4138, 38.9])
    assert read(sheets).site == SITE
    assert "subtotal" in warnings(sheets)[0]


def test_a_point_may_be_called_total():
    sheets = clean()
    sheets["Supply points"].append(["Total", 5, 6, 0])
    sheets["Storage"].append(["Total", "Steel", 7])
    assert read(sheets).site.storage_capacity("Total", "Steel") == 7
    assert "read as data" in warnings(sheets)[0]


def test_a_header_on_two_rows_with_the_unit_above():
    rows = [["Name", "Position (cm)"], [None, "X", "Y"], ["L1", 2000, 1200], ["L2", 3800, 4000]]
    assert_reads_as_clean(clean(Crane_locations=rows))
    workbook = opened(clean(Crane_locations=[rows[0], ["", "X", "Y"], *rows[2:]]))
    for cells in ("A1:A2", "B1:C1"):
        workbook["Crane locations"].merge_cells(cells)
    assert_reads_as_clean(workbook)


def test_settings_without_a_header_or_with_units_beside_them():
    rows = clean()["Settings"]
    assert_reads_as_clean(clean(Settings=rows[1:]))
    rows[0], rows[1] = ["Parameter", "Value", "Unit"], ["Working minutes per day", 8, "h"]
    assert_reads_as_clean(clean(Settings=rows))


def test_settings_in_two_lists_side_by_side():
    cells = {"Settings!D1": "Setting", "Settings!E1": "Value", "Settings!D2": "Safety rules"}
    assert not read(typed(cells | {"Settings!E2": "no"})).site.settings.safety_rules


def test_units_above_the_header_or_beside_each_figure():
    locations = [[None, "cm", "m"], ["Name", "X", "Y"], ["L1", 2000, 12], ["L2", 3800, 40]]
    materials = [["Name", "Loading", "Unit", "Unloading", "Unit"]]
    materials += [["Steel", 12, "min", 360, "s"], ["Brick", 540, "s", 3, "min"]]
    assert_reads_as_clean(clean(Crane_locations=locations, Materials=materials))


def test_other_words_for_a_header():
    cells = {
        "Crane types!G1": "Operating cost per hour",
        "Crane types!G2": 115.2,
        "Crane types!G3": 150,
        "Demand!D1": "Max/day (t)",
        "Demand points!D1": "Level (m AOD)",
        "Crane locations!A1": "Location",
        "Crane locations!B1": "Easting",
    }
    assert_reads_as_clean(typed(cells))


def test_optional_sheets_with_nothing_in_them():
    assert_reads_as_clean(clean(Route_rules=[["None so far"]], Scenarios=[["-"]], Crane_terms=[]))


def test_speeds_written_once_for_a_model():
    blanks = [f"Load charts!{column}{row}" for column in "DEF" for row in (3, 5, 6)]
    assert_reads_as_clean(typed(dict.fromkeys(blanks)))


def test_merged_cells():
    workbook = opened(typed({"Load charts!A8": "Source: datasheets"}))
    for cells in ("A2:A3", "A4:A6", "D2:D6", "A8:F8"):
        workbook["Load charts"].merge_cells(cells)
    workbook["Storage"].merge_cells("A2:A3")
    assert_reads_as_clean(workbook)


def test_a_name_written_once_for_the_rows_below():
    blanks = ["Load charts!A3", "Load charts!A5", "Load charts!A6", "Demand!A3"]
    assert_reads_as_clean(typed(dict.fromkeys(blanks)))


@pytest.mark.parametrize("heading", ["{}", "Model: {}", "Load chart for {}"])
def test_a_model_as_a_heading_above_its_rows(heading):
    header, *rows = clean()["Load charts"]
    first, second = [heading.format("M1")], [heading.format("M2")]
    blanked = [[None, *row[1:]] for row in rows]
    assert_reads_as_clean(clean(Load_charts=[header, first, *blanked[:2], second, *blanked[2:]]))
    header, *rows = (row[1:] for row in [header, *rows])
    assert_reads_as_clean(clean(Load_charts=[first, header, *rows[:2], second, header, *rows[2:]]))


def test_a_blank_supply_point_is_every_point_and_never_the_one_above():
    site = read(typed({"Storage!A3": None})).site
    assert (site.storage[1].supply, site.storage_capacity("S2", "Brick")) == (None, 40)


def test_a_second_column_in_another_unit_is_not_used():
    rows = [["Model", "Radius (m)", "Capacity (t)", "Slew (rpm)", *SPEEDS]]
    rows += [[*row[:3], 0.7, *row[3:]] for row in clean()["Load charts"][1:]]
    project = read(clean(Load_charts=rows))
    assert (project.site, [warning.cell for warning in project.warnings]) == (SITE, ["D1"])


@pytest.mark.parametrize("at", [0, 1, 2])
@pytest.mark.parametrize("heading", [None, "Notes", "Unit"])
def test_an_empty_column_on_settings_changes_nothing(at, heading):
    header, *rows = clean()["Settings"]
    header.insert(at, heading)
    assert_reads_as_clean(clean(Settings=[header, *([*r[:at], None, *r[at:]] for r in rows)]))


def test_settings_without_their_names_are_one_fault():
    header, *rows = clean()["Settings"]
    (fault,) = faults(clean(Settings=[header, *([None, value] for _, value in rows)]))
    assert fault.startswith("Settings, B2: No setting is named on this sheet.")


def test_a_model_may_be_called_total():
    cells = dict.fromkeys(["Crane types!B2", "Load charts!A2", "Load charts!A3"], "Total")
    assert [row.model for row in read(typed(cells)).site.crane_types] == ["Total", "M2"]
