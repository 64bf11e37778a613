"""A unit stated anywhere counts: it is converted if it is certain, and named if it is not."""

import random
from datetime import time, timedelta

import pytest

from tcl_core.faults import InputError
from tcl_core.workbook import workbook_bytes
from tcl_core.workbook.reading.formats.number_formats import shown_as
from tests.workbook.books import (
    SITE,
    SPEEDS,
    assert_reads_as_clean,
    clean,
    faults,
    opened,
    read,
    reopened,
    typed,
    warnings,
)

_ = None
FOOT, POUND, US_TON = 0.3048, 0.00045359237, 0.90718474
SEEDS = 40
DEMAND = ["Demand point", "Material", "Total", "Max per day"]


def formatted(cells, sheets=None):
    """A workbook with cells given as their value and number format."""
    workbook = opened(typed({place: value for place, (value, _) in cells.items()}, sheets))
    for place, (_, code) in cells.items():
        sheet, cell = place.split("!")
        workbook[sheet][cell].number_format = code
    return workbook


def titled(title, sheet, rows=None, below=False):
    rows = rows or clean()[sheet]
    return clean() | {sheet: [*rows, [], title] if below else [title, [], *rows]}


@pytest.mark.parametrize(
    "cells",
    [
        {"Crane types!E1": "Fixed cost (k€)", "Crane types!E2": 18, "Crane types!E3": 21},
        {"Crane types!E1": "Fixed cost ($000)", "Crane types!E2": 18, "Crane types!E3": 21},
        {"Crane types!E1": "Fixed cost in TEUR", "Crane types!E2": 18, "Crane types!E3": 21},
        {"Crane types!E2": "18k", "Crane types!E3": "€0.021m"},
        {
            "Crane types!F1": "Daily cost (€) (per week)",
            "Crane types!F2": 1250,
            "Crane types!F3": 1350,
        },
        {"Crane types!F1": "Daily cost (€/Woche)", "Crane types!F2": 1250, "Crane types!F3": 1350},
        {"Crane types!F2": "£1,250 pw", "Crane types!E2": "£18,000 + VAT"},
        {"Crane types!F2": 1250, "Crane types!H2": "€/week", "Crane types!H1": "Basis"},
        {"Crane types!D1": "Jib (m) [m]"},
        {"Crane types!E1": "Fixed cost (SEK)", "Materials!B1": "Loading (mn)"},
        {
            "Materials!B2": "720 sek",
            "Load charts!C2": "78.4532 kN",
            "Load charts!C4": "9806.65 daN",
        },
        {"Crane types!E2": "18 milliers d'euros", "Crane types!E3": "21 mila euro"},
        {"Crane types!F2": "1250 kr i veckan", "Crane types!F3": "1350 kr/uke"},
        {"Crane types!F2": "1250 zł tygodniowo", "Settings!B4": "25 zł za godzinę"},
        {"Settings!B4": 25, "Settings!C4": "per hour"},
        {"Settings!A4": "Operator wage per hour", "Settings!B4": 25},
        {"Settings!A5": "Delay penalty per week", "Settings!B5": 7500},
        {"Settings!B2": 40, "Settings!C2": "h/week"},
        {"Settings!B2": "8:00"},
        {"Materials!B2": "0:12:00 h", "Materials!B3": "0 h 9 min"},
        {"Demand!C1": "Total (1000 kg)"},
        {"Crane types!D1": "Jib（米）", "Crane types!F1": "Daily cost (€/Tag, netto)"},
        {"Crane types!E1": "Fixed cost (excl. VAT)", "Crane types!F1": "Daily cost zzgl. MwSt."},
        {
            "Supply points!E1": "Z (m)",
            "Supply points!E2": "±0.00",
            "Supply points!E3": "+/- 0,00 m",
        },
    ],
    ids=lambda cells: str(next(iter(cells.values()))),
)
def test_what_is_certain_is_converted(cells):
    assert_reads_as_clean(typed(cells))


@pytest.mark.parametrize(
    ("place", "value", "code"),
    [
        ("Crane types!F2", 1250, '#,##0" €/week"'),
        ("Crane types!F2", 1250, '[$£-809]#,##0" per week"'),
        ("Crane types!F2", 250, "_-* #,##0.00\\ [$€-407]_-;\\-* #,##0.00"),
        ("Crane types!E2", 18, '0.0" k€"'),
        ("Crane types!E2", 18, '"$"0"k"'),
        ("Crane types!E2", 18000, '0.0," k€"'),
        ("Crane types!E2", 18000, "#,##0,"),
        ("Crane types!E2", 18000, '0.000,,"M€"'),
        ("Crane types!E2", 18000, "0.00E+00"),
        ("Load charts!C2", 8000, '0.0," t"'),
        ("Settings!B2", time(8), "h:mm"),
        ("Settings!B2", timedelta(hours=8), "[h]:mm"),
    ],
)
def test_a_number_format_counts(place, value, code):
    assert_reads_as_clean(formatted({place: (value, code)}))


@pytest.mark.parametrize(
    ("number", "shown", "unit", "divisor"),
    [
        (1000, "1,000 €/week", "€/week", 1),
        (15000, "15,0 k€", "k€", 1000),
        (15000, "15.000 €", "€", 1),
        (15, "$15k", "$ k", 1),
        (0.4, "0", "", 1),
        (15000, "1.5E+04", "", 1),
    ],
)
def test_what_an_ods_cell_shows(number, shown, unit, divisor):
    value = shown_as(number, shown)
    assert (getattr(value, "unit", ""), getattr(value, "divisor", 1)) == (unit, divisor)


@pytest.mark.parametrize(
    ("book", "words"),
    [
        (formatted({"Crane types!D2": (30, '0 "ft"')}), "D2: Jib is in ft by its number format"),
        (formatted({"Load charts!C2": (8000, "0.0,")}), "C2: The cell's number format shows"),
        (formatted({"Demand!C2": (250, '0" m³"')}), 'C2: "m³" is not a unit for Total'),
        (typed({"Crane types!E1": "Fixed cost ($000)", "Crane types!E2": "$18"}), "E2: Fixed cost"),
        (typed({"Settings!C8": "ft"}), "C8: Height gap is in ft by this cell, but in m by A8"),
        (typed({"Demand!E1": "ME", "Demand!E2": "kg"}), "E2: Total is in kg"),
        (typed({"Crane types!H1": "Per", "Crane types!H2": "week"}), 'H2: "per week" may be meant'),
        (titled(["All lengths in ft"], "Demand points"), "A1: X is in ft by this cell, but in m"),
        (titled(["Weekly hire rates"], "Crane types"), 'A1: "Weekly" may be meant for Daily cost'),
        (titled(["Price list in kg"], "Demand", [DEMAND, ["D1", "Steel", 9, 1]]), 'A1: "kg" may'),
        (titled(["ft / lbs"], "Load charts"), "A1: Radius is in ft by this cell"),
        (titled(["Units: kg/m"], "Load charts"), "A1: Capacity is in kg by this cell"),
        (titled(["Hire is per calendar month"], "Crane types"), 'A1: "per calendar month" may'),
        (titled(["Rates per 4 weeks"], "Crane types"), 'A1: "per 4 weeks" is not a unit'),
        (titled(["Hire by the week"], "Crane types"), 'A1: "per week" may be meant'),
        (titled(["Hire rates for a 50 hour week"], "Crane types"), 'A1: "per week" may be meant'),
        (titled(["Wochenmiete"], "Crane types"), 'A1: "pro Woche" may be meant for Daily cost'),
        (typed({"Settings!C3": "calendar days"}), 'C3: "calendar days" is not a unit'),
        (titled(["US units"], "Demand", [DEMAND, ["D1", "Steel", 9, 1]]), 'A1: "imperial"'),
        (titled(["Imperial units"], "Demand", [DEMAND, ["D1", "Steel", 9, 1]]), 'A1: "imperial"'),
        (titled(["From Al, who works in kg"], "Demand", [DEMAND, ["D1", "Steel", 9, 1]]), "A1: "),
        (typed({"Demand!C1": "Total", "Settings!A10": "All weights in kg"}), "A10 on Settings"),
        (typed({"Demand!C1": "Total", "Demand!E1": "Notes", "Demand!E2": "weights in lb"}), "E2: "),
        (typed({"Materials!B2": time(1, 30)}), "B2: 1:30 could be hours and minutes, or minutes"),
        (typed({"Load charts!C1": "Capacity (tons)", "Demand points!D1": "Z (ft)"}), "US tons"),
    ],
)
def test_what_is_uncertain_or_contradicts_is_named(book, words):
    assert words in faults(book)[0]


@pytest.mark.parametrize(
    "title",
    [
        "Tender for 2 towers, 8 t at 20 m",
        "Weekly site meeting, second floor",
        "Rates exclude VAT; inspected once per week",
        "Converted from feet",
        "Rates valid for a month",
        "Hoist rope weighs 1.2 kg/m",
        "All lengths in m, weights in tonnes, costs in EUR",
        "Müller Bau GmbH & Co. KG",
        "Scale 1:1000; wind speed in m/s",
        "Checked by: MM",
        "Mrs Dan Mies, au pied de la tour",
        "Costs in pounds",
    ],
)
def test_a_title_that_states_no_other_unit_is_no_fault(title):
    assert_reads_as_clean({name: [[title], [], *rows] for name, rows in clean().items()})


@pytest.mark.parametrize(
    "title",
    [
        *("Huur per week", "Weekhuur", "Tarifs hebdomadaires", "Alquiler mensual", "月租"),
        *("Noleggio al mese", "Hyra per vecka", "Ceny za tydzień", "Аренда в месяц", "Hire pw"),
        *("Kranmiete wöchentlich", "Miete pro Woche 2027", "Haftalık kira"),
    ],
)
def test_a_period_in_another_language_is_named(title):
    (fault,) = faults(titled([title], "Crane types"))
    assert "A1: " in fault and "may be meant for Daily cost" in fault


@pytest.mark.parametrize("title", ["Location à la semaine", "Location hebdomadaire"])
def test_a_period_among_unknown_words_is_a_warning(title):
    assert "may be meant for Daily cost" in warnings(titled([title], "Crane types"))[0]


@pytest.mark.parametrize("title", ["Raggio in piedi", "单位英尺", "Carichi in quintali"])
def test_a_length_or_weight_in_another_language_is_named(title):
    rows = typed({"Load charts!C1": "Capacity"})["Load charts"]
    book = titled([title], "Load charts", rows)
    try:
        said = warnings(book)
    except InputError as error:
        said = [str(fault) for fault in error.faults]
    assert said[0].startswith("Load charts, A1: ")


def test_advice_does_not_choose_between_two_units():
    (fault,) = faults(typed({"Load charts!B1": "Radius m (ft)"}))
    assert fault.endswith("rename it Radius, with its one unit in brackets.")


@pytest.mark.parametrize(
    "marks", [("no", "no", "no"), ("S", "M", "H"), ("M1", "M2", "M3"), ("weekly",) * 3]
)
def test_words_that_only_look_like_units_are_remarks(marks):
    cells = {f"Demand!E{row}": mark for row, mark in enumerate(("Ours", *marks), 1)}
    assert_reads_as_clean(typed(cells))


def in_thousands(title="All costs in thousands", **cells):
    cells = {"E2": 18, "E3": 21, "F2": 0.25, "F3": 0.27} | cells
    rows = typed({f"Crane types!{cell}": value for cell, value in cells.items()})["Crane types"]
    return titled([title], "Crane types", rows)


@pytest.mark.parametrize(
    "book",
    [
        in_thousands(G2=0.00192, G3=0.0025),
        in_thousands(G1="Operating cost per minute (€)"),
        in_thousands("Importes en miles", G2="€1.92", G3="€2.50"),
        in_thousands("Fixed cost in thousands", F2=250, F3=270),
    ],
)
def test_a_title_in_thousands_scales_what_is_certain(book):
    assert_reads_as_clean(book)


OTHER_MEANS = {"Materials!D1": "Other cost per unit", "Materials!D2": 15}


@pytest.mark.parametrize(
    ("book", "words"),
    [
        (in_thousands(), 'G4: "thousands" in A1 would make Operating cost per minute 1,920.'),
        (in_thousands("单位:千元", G2=0.05), "Operating cost per minute 50."),
        (in_thousands("Costs in ¥000", G2=200), "Operating cost per minute 200,000."),
        (in_thousands(F2=90), 'F4: "thousands" in A1 would make Daily cost 90,000.'),
        (in_thousands(E2=18000), "Fixed cost 18,000,000."),
        (titled(["Prices (k€)"], "Materials", typed(OTHER_MEANS)["Materials"]), "unit 15,000."),
    ],
)
def test_a_cost_that_may_be_given_in_full_under_such_a_title_is_named(book, words):
    assert words in faults(book)[0]


def test_thousands_that_a_header_confirms_or_that_are_of_yen_are_believed():
    book = in_thousands(G1="Operating cost per minute (thousands)")
    assert read(book).site.crane_types[0].operating_cost == 1920
    book = in_thousands("Costs in ¥000", E2=3000, G2=0.3, G3=0.4)
    assert read(book).site.crane_types[0].fixed_cost == 3e6


def test_a_doubt_about_a_figure_with_a_unit_of_its_own_is_a_warning():
    book = titled(["The surveyor works in feet"], "Demand points")
    assert read(book).site == SITE
    assert 'A1: "feet" may be meant for X, which is read in m' in warnings(book)[0]


@pytest.mark.parametrize(
    ("header", "title"),
    [("Capacity (US tons)", "Charts"), ("Capacity (tons)", "Loads in short tons")],
)
def test_us_tons(header, title):
    rows = typed({"Load charts!C1": header})["Load charts"]
    assert read(titled([title], "Load charts", rows)).site.load_charts[0].capacity == 8 * US_TON


def test_each_block_has_the_unit_of_its_own_title():
    def block(title, *capacities):
        rows = [["Radius (m)", 20, 30, 40], ["Capacity", *capacities]]
        return [[title], *rows, *zip(SPEEDS, (66, 59, 4.4), strict=True)]

    first = block("M1 (kg)", 8000, 6500)
    assert_reads_as_clean(clean(Load_charts=first + block("M2 (t)", 10, 7.5, 5)))
    assert "A1: " in faults(clean(Load_charts=first + block("M2", 10, 7.5, 5)))[0]


@pytest.mark.parametrize(
    "book",
    [
        titled(["Quantities in m³"], "Demand", [DEMAND, ["D1", "Steel", 250, 10]]),
        clean(Demand=[["U/M", *DEMAND], ["m3", "D1", "Steel", 250, 10]]),
        clean(Demand=[[*DEMAND, "Sold by"], ["D1", "Steel", 250, 10, "cu.m"]]),
    ],
)
def test_a_volume_asks_for_a_weight_and_is_converted_with_it(book):
    assert "give Steel the Unit m3 and the weight per m3" in faults(book)[0]
    cells = {"D1": "Unit", "E1": "Weight per unit (t)", "D2": "m3", "E2": 2.4}
    (row,) = read(typed({f"Materials!{c}": v for c, v in cells.items()}, book)).site.demand
    assert (row.total, row.max_per_day) == (600, 24)


def test_a_materials_unit_under_another_heading_counts():
    (fault,) = faults(typed({"Materials!D1": "U/M", "Materials!D2": "m3"}))
    assert "D2: Steel is counted in m3, but has no Weight per unit" in fault


def test_months_are_not_read_as_weeks():
    header = ["Activity", "Where", "Material", "Quantity", "Start (month)", "Finish (week)"]
    (fault,) = faults(clean(Demand=None, Programme=[header, ["Frame", "D1", "Steel", 9, 1, 4]]))
    assert fault.startswith('Programme, E1: "month" is not a unit for Start')


def test_a_time_is_a_duration():
    cells = {"Settings!A2": "Working hours per day", "Settings!B2": time(8, 30)}
    site = read(typed(cells | {"Materials!B2": time(0, 1, 30)})).site
    assert (site.settings.working_minutes, site.materials[0].loading) == (510, 1.5)


def test_a_unit_beside_a_scenarios_value():
    rows = [["Scenario", "Change", "Value", "In"], ["Dear", "Operator wage per day", 30, "€/h"]]
    project = read(clean(Scenarios=rows))
    assert project.scenarios[0].settings == {"operator_wage": 240}
    assert read(workbook_bytes(project)).scenarios == project.scenarios


@pytest.mark.parametrize(
    ("place", "slip", "figures"),
    [
        ("Settings!A4", "Operater wage per hour", {"Settings!B4": 25}),
        ("Settings!A4", "Operators wages/hr", {"Settings!B4": 25}),
        ("Settings!A5", "Delay penality (k€/week)", {"Settings!B5": 7.5}),
        ("Settings!A2", "Working minutes per day second line", {}),
        ("Settings!A8", "Hight gap in cm", {"Settings!B8": 200}),
        ("Crane types!C1", "Hieght (cm)", {"Crane types!C2": 2000, "Crane types!C3": 2400}),
        (
            "Crane types!G1",
            "Operatng cost per hour",
            {"Crane types!G2": 115.2, "Crane types!G3": 150},
        ),
    ],
)
def test_advice_to_rename_is_safe_to_follow(place, slip, figures):
    book = typed({place: slip} | figures)
    try:
        (advice,) = warnings(book)
    except InputError as error:
        (advice,) = map(str, error.faults)
    renamed = advice.partition("rename it ")[2] or advice.partition("Did you mean ")[2]
    assert_reads_as_clean(typed({place: renamed[:-1]} | figures))


@pytest.mark.parametrize("name", ["Crane types (2)", "Copy of Crane types", "Crane types old"])
def test_a_copied_sheet_is_said_not_to_be_read(name):
    (warning,) = warnings(clean() | {name: clean()["Crane types"]})
    assert warning.startswith(
        f'{name}: The sheet "Crane types" is read, and this copy of it is not'
    )


def test_own_columns_that_an_earlier_release_saved_convert_nothing():
    """It wrote converted figures, and carried the user's columns along on their right."""
    cells = {
        "Settings!A9": "Format version",
        "Settings!B9": 2,
        "Demand!E1": "U/M",
        "Demand!E2": "kg",
        "Crane types!H1": "Unit",
        "Crane types!H2": "€/week",
        "Crane types!I1": "Fixed cost (incl. VAT)",
        "Crane types!I2": 21420,
    }
    project = read(typed(cells))
    assert project.site == SITE
    assert {"E2", "H2"} <= {warning.cell for warning in project.warnings}
    data = workbook_bytes(project)
    assert read(data).site == SITE
    assert {"kg", "€/week"} <= {row[2] for row in reopened(data)["Kept notes"].values}


# A column of `clean()`, and the units that it might be in, with their factors.
LENGTHS = {"ft": FOOT, "feet": FOOT, "mm": 0.001}
WEIGHTS = {"kg": 0.001, "lbs": POUND, "US tons": US_TON, "kips": 1000 * POUND}
RATES = {"€/week": 0.2, "per week": 0.2, "EUR per hour": 8, "k€/month": 1000 * 12 / 260}
COLUMNS = [
    ("Crane types", 2, LENGTHS),
    ("Crane types", 4, {"k€": 1000, "thousand EUR": 1000, "'000": 1000}),
    ("Crane types", 5, RATES),
    ("Load charts", 1, LENGTHS),
    ("Load charts", 2, WEIGHTS),
    ("Load charts", 3, {"m/s": 60, "fpm": FOOT}),
    ("Demand points", 3, LENGTHS),
    ("Materials", 1, {"sec": 1 / 60, "h": 60}),
    ("Storage", 2, WEIGHTS | {"t/week": 0.2}),
    ("Demand", 2, WEIGHTS),
]
IN_LISTS = [
    *("header", "cell", "format", "row below", "row above", "title", "vague title", "footnote"),
    *("title in two cells", "beside the header", "next cell", "unit column", "own column", "note"),
]
IN_MATRICES = ["label", "cell", "after", "before", "title", "footnote"]


def stated_in_a_list(place, rng):
    sheet, at, units = rng.choice(COLUMNS)
    unit, factor = rng.choice(list(units.items()))
    header, *rows = clean()[sheet]
    label = header[at].partition(" (")[0]
    header[at] = rng.choice([label, label, header[at]])
    for row in rows:
        row[at] = f"{row[at] / factor:.12e} {unit}" if place == "cell" else row[at] / factor
    above, below, alone = [], [], [*[_] * at, unit]
    heading, position = None, rng.choice([0, at, at + 1, len(header)])
    match place:
        case "header":
            header[at] = rng.choice(["{} ({})", "{} [{}]", "{} in {}"]).format(label, unit)
        case "row below":
            rows.insert(0, alone)
        case "row above":
            above = [alone]
        case "title":
            above = [[rng.choice([f"{label} in {unit}", f"{sheet}: {label} ({unit})"])], []]
        case "vague title":
            above = [[rng.choice(["As the hirer sent it", "Our own list"]) + f" in {unit}"], []]
        case "title in two cells":
            above = [[f"{label} unit:", unit], []]
        case "footnote":
            below = [[], [f"* {label} in {unit}"]]
        case "beside the header":
            header += [_, f"{label} in {unit}"]
        case "next cell":
            heading, position = "", at + 1
        case "unit column":
            heading = rng.choice(["Unit", "U/M", "Einheit", f"{label} unit"])
        case "own column":
            heading = "Measured as"
        case "note":
            heading, position, unit = "Notes", len(header), f"{label} is in {unit}"
    if heading is not None:
        for row in (header, *rows):
            row.insert(position, (heading or None) if row is header else unit)
    book = clean() | {sheet: [*above, header, *rows, *below]}
    if place == "format":
        book = opened(book)
        for (cell,) in book[sheet].iter_rows(min_row=2, min_col=at + 1, max_col=at + 1):
            cell.number_format = f'0.0" {unit}"'
    return book


def stated_in_a_matrix(place, rng):
    at, units = rng.choice([(0, LENGTHS), (1, WEIGHTS), (2, {"m/s": 60, "fpm": FOOT})])
    unit, factor = rng.choice(list(units.items()))
    sheet = []
    for model, radii, loads in (("M1", [20, 30], [8, 6.5]), ("M2", [20, 30, 40], [10, 7.5, 5])):
        rows = [["Radius (m)", *radii], ["Capacity (t)", *loads]]
        rows += [[speed, value] for speed, value in zip(SPEEDS, (66, 59, 4.4), strict=True)]
        label, figures = rows[at][0].partition(" (")[0], [n / factor for n in rows[at][1:]]
        rows[at] = {
            "label": [f"{label} ({unit})", *figures],
            "cell": [label, *(f"{n:.12e} {unit}" for n in figures)],
            "after": [label, *figures, unit],
        }.get(place, [label, *figures])
        if place == "before":
            rows = [[r[0], unit if r is rows[at] else None, *r[1:]] for r in rows]
        sheet += [[model], *rows, []]
    note = [[f"{label} in {unit}"]]
    return clean(Load_charts={"title": note + sheet, "footnote": sheet + note}.get(place, sheet))


@pytest.mark.parametrize(
    ("build", "place"),
    [*((stated_in_a_list, p) for p in IN_LISTS), *((stated_in_a_matrix, p) for p in IN_MATRICES)],
)
def test_a_unit_in_any_place_gives_the_right_site_or_names_a_cell(build, place):
    right = []
    for seed in range(SEEDS):
        try:
            project = read(build(place, random.Random(seed)))
        except InputError as error:
            assert all(fault.cell for fault in error.faults), seed
            continue
        if project.site.fingerprint == SITE.fingerprint:
            right.append(project)
        else:  # only what is in doubt may lose to the header's own unit, and never silently
            assert place in ("vague title", "note"), seed
            assert any("may be meant for" in warning.cause for warning in project.warnings), seed
    if place not in ("vague title", "note"):
        assert read(workbook_bytes(right[0])).site == right[0].site
