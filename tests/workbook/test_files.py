"""Files as other programs save them, files that are no workbook, and the limits."""

import io
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from datetime import date
from pathlib import Path
from zipfile import ZipFile

import pytest
from openpyxl.workbook.defined_name import DefinedName

from tcl_core.faults import InputError
from tcl_core.workbook import read_workbook, workbook_bytes
from tcl_core.workbook.checking import consistency, limits
from tests.workbook.books import (
    SITE,
    archive,
    assert_reads_as_clean,
    clean,
    faults,
    opened,
    patched,
    read,
    reopened,
    saved,
    typed,
)
from tests.workbook.meeting import meeting

FORMATS = ("xlsx", "xls", "ods")
SHEET = "xl/worksheets/sheet5.xml"  # Supply points
OPENPYXL = saved(opened(clean()))


def _in_sheet(old, new, book=None):
    def change(name, text):
        assert name != SHEET or re.search(old, text)
        return re.sub(old, new, text, count=1) if name == SHEET else text

    return patched(book or OPENPYXL, change)


def _without_comments():
    """The meeting's workbook. Its header notes would take most of LibreOffice's time."""
    notes = re.compile(r"(?s)<commentList>.*</commentList>|<legacyDrawing[^>]*>")
    return patched(workbook_bytes(meeting()), lambda _, text: notes.sub("", text))


def _with_names():
    workbook = opened(clean())
    names = {
        "Fixed": "Demand!$C$2:$C$4",
        "Relative": "Demand!C2:C4",
        "OnAnySheet": "A1:B2",
        "Beside": "B1",
        "Growing": "OFFSET(Demand!$A$1,0,0,COUNTA(Demand!$A:$A),1)",
        "Constants": "{1,2;3,4}",
        "Several": "Demand!$A$1~Storage!$B$2",
        "Deleted": "#REF!",
        "Circular": "Circular+1",
    }
    for name, formula in names.items():
        workbook.defined_names[name] = DefinedName(name, attr_text=formula)
    workbook["Demand"].defined_names["Local"] = DefinedName("Local", attr_text="A$1:B2")
    workbook["Demand"].print_title_rows = "1:1"
    workbook["Demand"].auto_filter.ref = "A1:D4"
    return workbook


def _with_absurd_dates():
    workbook = opened(clean(Notes=[["Call the hirer", 7_000_000, -800_000, 1e15, -200_000]]))
    for cell in workbook["Notes"][1][1:]:
        cell.number_format = "yyyy-mm-dd"
    return workbook


@pytest.fixture(scope="module")
def resaved(tmp_path_factory):
    """Some workbooks, each saved by the real LibreOffice in each format."""
    program = shutil.which("soffice") or shutil.which("libreoffice")
    if not program:
        pytest.skip("LibreOffice is not installed")
    folder = tmp_path_factory.mktemp("office")
    ordinary = opened(
        typed({"Demand!C2": "=1500+79", "Supply points!D2": '=IF(1,"",1)', "Demand!A3": "=A2"})
    )
    ordinary["Load charts"].merge_cells("A4:A6")
    ordinary["Load charts"]["C1"], ordinary["Load charts"]["C2"] = "Capacity", 8000
    ordinary["Load charts"]["C2"].number_format = '0 "kg"'
    ordinary["Settings"]["B6"].number_format = "0%"
    faulty = typed({"Supply points!D2": "=1/0", "Demand!D2": date(2026, 9, 13)})
    books = {"ordinary": ordinary, "faulty": faulty, "meeting": _without_comments()}
    books |= {"names": _with_names(), "dates": _with_absurd_dates()}
    for name, book in books.items():
        (folder / f"{name}.xlsx").write_bytes(saved(book))
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    for suffix in FORMATS:
        command = [program, profile, "--headless", "--convert-to", suffix, "--outdir", suffix]
        files = [f"{name}.xlsx" for name in books]
        subprocess.run([*command, *files], cwd=folder, check=True, capture_output=True, timeout=300)
    return lambda name, suffix: (folder / suffix / f"{name}.{suffix}").read_bytes()


@pytest.mark.parametrize("suffix", FORMATS)
def test_libreoffice_saves_formulas_merged_cells_and_formats(resaved, suffix):
    assert_reads_as_clean(resaved("ordinary", suffix))


@pytest.mark.parametrize("suffix", FORMATS)
def test_libreoffice_saves_errors_and_dates(resaved, suffix):
    error, day = faults(resaved("faulty", suffix))
    assert error.startswith("Supply points, D2: The cell holds #DIV/0!")
    assert day.startswith("Demand, D2: The cell holds a date, 2026-09-13")


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_meeting_survives_libreoffice(resaved, suffix):
    assert read(resaved("meeting", suffix)) == meeting()


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_file_that_is_cut_short(resaved, suffix):
    data = resaved("ordinary", suffix)
    assert "damaged or cut short" in faults(data[: len(data) // 2])[0]


@pytest.mark.parametrize("suffix", FORMATS)
def test_named_ranges_of_any_kind(resaved, suffix):
    assert_reads_as_clean(resaved("names", suffix))


@pytest.mark.parametrize("suffix", FORMATS)
def test_absurd_dates_on_a_notes_sheet(resaved, suffix):
    project = read(resaved("dates", suffix))
    assert project.site == SITE
    assert reopened(workbook_bytes(project))["Notes"]["A1"].value == "Call the hirer"


@pytest.mark.parametrize(
    "cell",
    [
        'office:value-type="date" office:date-value="20260-01-01"',
        'office:value-type="date"',
        'office:value-type="time" office:time-value="PT99999999999999H00M00S"',
        'office:value-type="float" office:value=""',
        'office:value-type="percentage"',
    ],
)
def test_an_unreadable_ods_cell_spoils_only_itself(resaved, cell):
    old = 'office:value-type="float" office:value="2559" calcext:value-type="float"'
    content = ZipFile(io.BytesIO(resaved("ordinary", "ods"))).read("content.xml").decode()
    (fault,) = faults(archive({"content.xml": content.replace(old, cell)}))
    assert fault.startswith("Demand, C3: The cell holds 2559. Mend")


@pytest.mark.parametrize(
    "cell", ['t="d"><v>20260-01-01</v>', 't="d"><v>2026-02-30</v>', 's="bold"><v>80</v>']
)
def test_an_unreadable_xlsx_cell_spoils_only_itself(cell):
    (fault,) = faults(_in_sheet('t="n"><v>80</v>', cell))
    assert fault.startswith("Supply points, D3: The cell holds")
    aside = f'<row r="40"><c r="Z40" {cell}</c></row></sheetData>'
    assert read(_in_sheet("</sheetData>", aside)).site == SITE


def _alternatives(*branches):
    choices = (f'<mc:Choice Requires="{needs}">{xml}</mc:Choice>' for needs, xml in branches[:-1])
    fallback = f"<mc:Fallback>{branches[-1]}</mc:Fallback>"
    return f"<mc:AlternateContent>{''.join(choices)}{fallback}</mc:AlternateContent>"


PLAIN, DATE = '<xf numFmtId="0"/>', '<xf numFmtId="14"/>'


@pytest.mark.parametrize(
    "first_style",
    [
        _alternatives(("hs", PLAIN), PLAIN),
        _alternatives(("hs", DATE), PLAIN),
        _alternatives(("x14", PLAIN), ""),
        _alternatives(("hs", DATE), ("x14", PLAIN), ("x15", DATE), DATE),
        _alternatives(("hs", _alternatives(("x14", DATE), DATE)), _alternatives(PLAIN)),
    ],
    ids=["twice", "foreign", "excel", "several", "nested"],
)
def test_a_style_with_alternatives_counts_once(first_style):
    workbook = opened(typed({"Load charts!C1": "Capacity", "Load charts!C2": 8000}))
    workbook["Load charts"]["C2"].number_format = '0 "kg"'
    book = patched(workbook, lambda _, t: re.sub("(<cellXfs.*?>)<xf.*?/>", rf"\1{first_style}", t))
    assert book != patched(workbook, lambda _, text: text)
    assert_reads_as_clean(book)


def test_a_text_with_alternatives_counts_once():
    assert_reads_as_clean(_in_sheet("<t>S1</t>", _alternatives(("hs", "<t>S1</t>"), "<t>S1</t>")))


def test_a_macro_enabled_workbook(tmp_path):
    kinds = "openxmlformats-officedocument.spreadsheetml.sheet", "ms-excel.sheet.macroEnabled"
    (tmp_path / "site.xlsm").write_bytes(patched(OPENPYXL, lambda _, text: text.replace(*kinds)))
    assert read_workbook(tmp_path / "site.xlsm").site == SITE


def test_a_formula_with_a_saved_value():
    assert_reads_as_clean(_in_sheet("<v>80</v>", "<f>40*2</f><v>80</v>"))


def test_the_zero_that_a_program_saves_in_place_of_a_formulas_value():
    (fault,) = faults(_in_sheet("<v>80</v>", "<f>40*2</f><v>0</v>"))
    assert fault.startswith("Supply points, D3: The cell holds a formula with no saved value")


def test_strict_ooxml_with_prefixes_and_no_cell_references():
    def strict(name, text):
        text = text.replace(
            "schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml"
        )
        text = text.replace(
            "schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument"
        )
        if name.startswith("xl/worksheets"):
            text = re.sub(r"<(/?)(?=\w)", r"<\1x:", re.sub(r' r="\w+"', "", text))
        return text.replace("<x:worksheet xmlns=", "<x:worksheet xmlns:x=")

    assert_reads_as_clean(patched(OPENPYXL, strict))


def test_malformed_styles_and_a_wrong_dimension():
    book = patched(OPENPYXL, lambda name, text: text[:300] if name == "xl/styles.xml" else text)
    assert_reads_as_clean(_in_sheet(r'dimension ref="[^"]+"', 'dimension ref="A1"', book))


def test_rich_text_without_its_phonetic_guide():
    runs = "<r><t>S</t></r><r><t>_x0031_</t></r><rPh><t>es</t></rPh>"
    assert_reads_as_clean(_in_sheet("<t>S1</t>", runs))


def test_a_stray_cell_in_the_far_corner():
    workbook = opened(clean())
    workbook["Demand"]["XFD1048576"] = "end"
    assert read(workbook).site == SITE


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "is empty"),
        (b"Name;X;Y\nL1;2;3\n", "not a workbook"),
        (b"%PDF-1.7", "not a workbook"),
        (archive({"photo.jpg": "..."}), "not a workbook"),
        (archive({"content.xml": "<document><text/></document>"}), "not a workbook"),
        (archive({"xl/workbook.bin": ""}), ".xlsb"),
        (saved(clean())[:-200], "cut short"),
        (_in_sheet("</sheetData>.*", ""), "cut short"),
        (_in_sheet("<worksheet", '<!DOCTYPE w [<!ENTITY a "b">]><worksheet'), "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (
            archive({"content.xml": "?", "META-INF/manifest.xml": "<encryption-data/>"}),
            "password",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_says_why(data, words):
    (fault,) = faults(data)
    assert words in fault


def test_paths(tmp_path):
    (tmp_path / "Baustelle Süd.XLS").write_bytes(saved(clean()))
    assert read_workbook(str(tmp_path / "Baustelle Süd.XLS")).site == SITE
    with pytest.raises(InputError, match="There is no file"):
        read_workbook(tmp_path / "other.xlsx")
    with pytest.raises(InputError, match="it is a folder"):
        read_workbook(tmp_path)


def _ods(rows):
    return archive(
        {"content.xml": f'<spreadsheet><table name="Demand">{rows}</table></spreadsheet>'}
    )


def _repeated(rows, columns):
    cell = f'<table-cell number-columns-repeated="{columns}" value-type="float" value="1"/>'
    return _ods(f'<table-row number-rows-repeated="{rows}">{cell}</table-row>')


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is Linux's")
def test_files_beyond_the_limits_are_refused_under_a_memory_cap(tmp_path):
    corner = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    merged = '<mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells>'
    files = {
        "larger than 30 MB": bytes(limits.MAX_FILE_MB * limits.MEGABYTE + 1),
        "Unzipped": archive({"content.xml": bytes(limits.MAX_UNZIPPED_MB * limits.MEGABYTE + 1)}),
        "50,000 filled rows": _repeated(1_000_000, 1),
        "1,000,000 filled cells": _repeated(1_000_000, 16_000),
        "cells": _in_sheet("</sheetData>", "<c><v>1</v></c>" * (limits.MAX_CELLS + 1000)),
        "filled cells": _in_sheet("</sheetData>", corner + merged),
    }
    for number, data in enumerate(files.values()):
        (tmp_path / str(number)).write_bytes(data)
    script = """if True:
        import resource, sys
        from pathlib import Path
        from tcl_core.faults import InputError
        from tcl_core.workbook import read_workbook
        in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (in_use + 200 * 2**20,) * 2)
        for path in sorted(Path(sys.argv[1]).iterdir()):
            try:
                read_workbook(path)
            except InputError as error:
                print(error)
    """
    root = Path(__file__).parents[2]
    run = subprocess.run(
        [sys.executable, "-c", script, tmp_path], cwd=root, capture_output=True, text=True
    )
    for words, line in zip(files, run.stdout.splitlines(), strict=True):
        assert words in line


def test_too_many_scenarios():
    rows = [["Scenario", "Change"], *([f"No. {n}"] for n in range(limits.MAX_SCENARIOS + 1))]
    assert len(read(clean(Scenarios=rows[:-1])).scenarios) == limits.MAX_SCENARIOS
    assert "more than 200 scenarios" in faults(clean(Scenarios=rows))[0]


def test_only_routes_in_reach_are_counted():
    # Both types reach both supply points and all three demand rows, from either location.
    assert consistency.count_routes(SITE) == 2 * 2 * 2 * 3
    far = replace(SITE.locations[1], x=500)
    assert consistency.count_routes(replace(SITE, locations=(SITE.locations[0], far))) == 2 * 2 * 3


def test_too_many_routes():
    sheets = clean()
    for sheet in ("Crane types", "Crane locations", "Supply points"):
        sheets[sheet] += [[f"N{n}", *sheets[sheet][1][1:]] for n in range(260)]
    assert "more than 10,000,000 routes" in faults(sheets)[0]
