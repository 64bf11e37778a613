"""A small site, once as the rows that a person types and once as what they mean."""

import copy
import io
import zipfile
from datetime import date, time
from xml.sax.saxutils import escape

import openpyxl
import pytest
from openpyxl.utils import coordinate_to_tuple

from tcl_core.faults import InputError
from tcl_core.rows import (
    ChartRow,
    CraneType,
    Demand,
    DemandPoint,
    Location,
    Material,
    Storage,
    SupplyPoint,
)
from tcl_core.settings import Settings
from tcl_core.site import Site
from tcl_core.workbook import read_workbook

SPEEDS = ["Hoist (m/min)", "Trolley (m/min)", "Slew (rad/min)"]
COSTS = ["Fixed cost", "Daily cost", "Operating cost per minute"]
_CLEAN = {
    "Settings": [
        ["Setting", "Value"],
        ["Working minutes per day", 480],
        ["Latest finish (workdays)", 300],
        ["Operator wage per day", 200],
        ["Delay penalty per day", 1500],
        ["Alpha", 0.25],
        ["Beta", 1],
        ["Height gap (m)", 2],
    ],
    "Crane types": [
        ["Name", "Model", "Height (m)", "Jib (m)", *COSTS],
        ["T1", "M1", 20, 30, 18000, 250, 1.92],
        ["T2", "M2", 24, 40, 21000, 270, 2.5],
    ],
    "Load charts": [
        ["Model", "Radius (m)", "Capacity (t)", *SPEEDS],
        ["M1", 20, 8, 66, 59, 4.4],
        ["M1", 30, 6.5, 66, 59, 4.4],
        ["M2", 20, 10, 66, 59, 4.4],
        ["M2", 30, 7.5, 66, 59, 4.4],
        ["M2", 40, 5, 66, 59, 4.4],
    ],
    "Crane locations": [["Name", "X (m)", "Y (m)"], ["L1", 20, 12], ["L2", 38, 40]],
    "Supply points": [
        ["Name", "X (m)", "Y (m)", "Setup cost"],
        ["S1", 34, 17, 0],
        ["S2", 35, 29, 80],
    ],
    "Storage": [
        ["Supply point", "Material", "Capacity (t/day)"],
        ["S1", "Steel", 36],
        ["S1", "Brick", 63],
        ["S2", "Brick", 40],
    ],
    "Materials": [["Name", "Loading (min)", "Unloading (min)"], ["Steel", 12, 6], ["Brick", 9, 3]],
    "Demand points": [["Name", "X (m)", "Y (m)", "Z (m)"], ["D1", 20, 30, 18], ["D2", 30, 22, 9]],
    "Demand": [
        ["Demand point", "Material", "Total (t)", "Max per day (t)"],
        ["D1", "Steel", 1579, 13.9],
        ["D1", "Brick", 2559, 25],
        ["D2", "Brick", 737, 7.4],
    ],
}


def _rows(row_type, sheet):
    return tuple(row_type(*row) for row in _CLEAN[sheet][1:])


SITE = Site(
    settings=Settings(
        working_minutes=480,
        latest_finish=300,
        operator_wage=200,
        delay_penalty_per_day=1500,
        alpha=0.25,
        beta=1,
        height_gap=2,
    ),
    crane_types=_rows(CraneType, "Crane types"),
    load_charts=_rows(ChartRow, "Load charts"),
    locations=_rows(Location, "Crane locations"),
    supply_points=(SupplyPoint("S1", 34, 17), SupplyPoint("S2", 35, 29, setup_cost=80)),
    storage=tuple(Storage(supply=s, material=m, capacity=c) for s, m, c in _CLEAN["Storage"][1:]),
    materials=_rows(Material, "Materials"),
    demand_points=_rows(DemandPoint, "Demand points"),
    demand=_rows(Demand, "Demand"),
)


def clean(**replaced):
    """The sheets of `SITE`. `clean(Load_charts=rows)` replaces one; None drops it."""
    sheets = copy.deepcopy(_CLEAN) | {k.replace("_", " "): rows for k, rows in replaced.items()}
    return {name: rows for name, rows in sheets.items() if rows is not None}


def opened(sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return workbook


def typed(cells, sheets=None):
    """The sheets with cells such as "Demand!C2" overwritten."""
    sheets = sheets or clean()
    for place, value in cells.items():
        sheet, cell = place.split("!")
        rows, (row, column) = sheets[sheet], coordinate_to_tuple(cell)
        rows += [[] for _ in range(row - len(rows))]
        rows[row - 1] += [None] * (column - len(rows[row - 1]))
        rows[row - 1][column - 1] = value
    return sheets


def saved(book):
    """The bytes of a workbook that is given as sheets, as an openpyxl workbook or as bytes."""
    if isinstance(book, bytes):
        return book
    if isinstance(book, dict):
        values = [value for rows in book.values() for row in rows for value in row]
        if not any(isinstance(v, date | time) or str(v).startswith("#") for v in values):
            return _exported(book)
        book = opened(book)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def archive(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zipped:
        for name, text in parts.items():
            zipped.writestr(name, text)
    return file.getvalue()


def _exported(sheets):
    """The barest .xlsx, as a simple exporter writes it, in a fraction of openpyxl's time."""

    def cell(value):
        if isinstance(value, str) and value.startswith("="):
            return f"<c><f>{value[1:]}</f></c>"
        if isinstance(value, str):
            return f'<c t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        kind = "b" if isinstance(value, bool) else "n"
        return "<c/>" if value is None else f'<c t="{kind}"><v>{value + 0}</v></c>'

    def links(kind, paths):
        items = (f'<Relationship Id="{p}" Type="x/{kind}" Target="{p}"/>' for p in paths)
        return f"<Relationships>{''.join(items)}</Relationships>"

    parts = {
        f"{n}.xml": "<w>{}</w>".format("".join(f"<row>{''.join(map(cell, r))}</row>" for r in rows))
        for n, rows in enumerate(sheets.values())
    }
    listed = "".join(f'<sheet name="{name}" id="{n}.xml"/>' for n, name in enumerate(sheets))
    parts["_rels/book.xml.rels"] = links("worksheet", parts)
    parts["_rels/.rels"] = links("officeDocument", ["book.xml"])
    return archive(parts | {"book.xml": f"<workbook>{listed}</workbook>"})


def reopened(data):
    return openpyxl.load_workbook(io.BytesIO(data))


def patched(book, change):
    """The workbook with `change(name, text)` applied to each part of its archive."""
    with zipfile.ZipFile(io.BytesIO(saved(book))) as old:
        return archive({name: change(name, old.read(name).decode()) for name in old.namelist()})


def read(book):
    return read_workbook(saved(book))


def faults(book):
    with pytest.raises(InputError) as raised:
        read(book)
    return [str(fault) for fault in raised.value.faults]


def warnings(book):
    return [str(warning) for warning in read(book).warnings]


def assert_reads_as_clean(book):
    project = read(book)
    assert (project.site, project.warnings) == (SITE, ())
