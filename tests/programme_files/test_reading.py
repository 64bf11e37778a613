import io
import random
from contextlib import suppress
from datetime import datetime

import openpyxl
import pytest

from tcl_core import InputError, programme_files
from tcl_core.programme_files import read_tasks
from tcl_core.programme_files.written_dates import AmbiguousDates
from tests.programme_files import exports
from tests.programme_files.exports import element, records

WRITERS = [exports.xer, exports.p6_xml, exports.ms_project, exports.csv]


def read(text, **options):
    data = text if isinstance(text, bytes) else text.encode()
    return [task.to_dict() for task in read_tasks(data, **options).tasks]


def fields(text, *names, **options):
    return [tuple(task[name] for name in names) for task in read(text, **options)]


def refusal(data, name=""):
    with pytest.raises(InputError) as raised:
        read_tasks(data if isinstance(data, bytes) else data.encode(), name)
    return str(raised.value)


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_every_export_gives_the_same_tasks(write, encoding):
    assert read(write().encode(encoding)) == records()


NAMES = {
    "cp1252": ["Bétonnage façade – 3ème étage", "Dalle 120 m²"],
    "cp1250": ["Żelbet ścian piwnicy", "Montaż słupów"],
    "cp1254": ["Kalıp ve döşeme işleri", "Çatı montajı"],
    "cp1251": ["Бетонирование плиты перекрытия", "Монтаж колонн первого этажа"],
    "cp1253": ["Σκυροδέτηση πλάκας ισογείου", "Τοποθέτηση οπλισμού"],
    "cp1256": ["صب الخرسانة للطابق الأول", "تركيب الأعمدة"],
    "cp932": ["基礎コンクリート打設", "鉄骨の建て方"],
    "gbk": ["地下室底板混凝土浇筑", "主体结构钢筋绑扎"],
    "cp950": ["地下室結構工程", "鋼筋綁紮"],
    "cp1255": ["יציקת תקרה", "עבודות שלד"],
    "cp874": ["เทคอนกรีตพื้น", "งานโครงสร้าง"],
    "cp949": ["기초 콘크리트 타설", "철골 기둥 설치"],
    "windows-1250": ["Betonáž stropní desky", "Zdění příček", "Střešní plášť"],
    "cp850": ["Decke über EG", "Außenwände", "Gerüst Süd"],
    "cp852": ["Żelbet ścian piwnicy", "Montaż słupów"],
    "iso8859_2": ["Betonáž stropní desky", "Střešní plášť"],
    "cp866": ["Бетонирование плиты перекрытия", "Монтаж колонн"],
    "koi8_r": ["Бетонирование плиты перекрытия", "Монтаж колонн"],
    "mac_roman": ["Bétonnage façade", "Dalle 3ème étage", "Gros œuvre"],
}


def named(names):
    return [(str(n), name, (), "2027-03-01", "2027-03-02") for n, name in enumerate(names, 1)]


@pytest.mark.parametrize("write", [exports.xer, exports.csv])
@pytest.mark.parametrize("page", NAMES)
def test_an_undeclared_code_page_is_found_and_named(write, page):
    found = read_tasks(write(named(NAMES[page])).encode(page))
    assert [task.name for task in found.tasks] == NAMES[page]
    assert found.encoding in found.notes[0]


@pytest.mark.parametrize(
    ("page", "name"), [("cp1251", "Монтаж"), ("gbk", "主体结构"), ("cp1252", "Slab – £5 ½ “x”")]
)
def test_one_short_name_can_be_enough(page, name):
    assert fields(exports.xer(named([name])).encode(page), "name") == [(name,)]


def test_a_code_page_can_be_declared_or_given():
    tasks = named(["鉄骨"])
    declared = '<?xml version="1.0" encoding="Shift_JIS"?>' + exports.ms_project(tasks)
    assert read(declared.encode("cp932")) == records(tasks)
    assert read(exports.xer(tasks).encode("cp932"), encoding="cp932") == records(tasks)
    with pytest.raises(InputError, match="no encoding zip"):
        read(exports.xer(), encoding="zip")


def test_a_name_cut_off_within_a_character_spoils_no_other():
    names = ["Монтаж колонн", "Кровля"]
    data = exports.xer(named(names)).encode().replace("я".encode(), b"\xd1")
    assert fields(data, "name") == [("Монтаж колонн",), ("Кровл\ufffd",)]


def test_stray_bytes_outside_the_tasks_do_no_harm():
    tasks = named(["Façade"])
    currency = b"%T\tCURRTYPE\r\n%F\tcurr_symbol\r\n%R\t\x80\0\r\n%E"
    assert read(exports.xer(tasks).encode().replace(b"%E", currency)) == records(tasks)
    assert read(exports.p6_xml().replace("Not the", "\x02&#x1F;&#0;")) == records()


def test_p6_gives_its_current_dates_and_no_baselines_or_summaries():
    def task(code, project=1, **more):
        planned = {"target_start_date": "2027-01-04 08:00", "target_end_date": "2027-01-08 17:00"}
        return {"proj_id": project, "task_code": code, "task_name": "Work"} | planned | more

    text = exports.xer_of(
        PROJECT=[
            {"proj_id": 1, "proj_short_name": "East"},
            {"proj_id": 2, "proj_short_name": "West"},
            {"proj_id": 3, "proj_short_name": "East - B1", "orig_proj_id": 1},
        ],
        TASK=[
            task(
                "A", act_start_date="2027-01-06", restart_date="2027-02-01", reend_date="2027-02-05"
            ),
            task("B", task_type="TT_FinMile", early_start_date="2027-01-11"),
            task("C", task_type="TT_WBS"),
            task("A", 2),
            task("A", 3),
        ],
    )
    assert fields(text, "id", "group", "start", "finish") == [
        ("East > A", "East", "2027-01-06", "2027-02-05"),
        ("B", "East", "2027-01-08", "2027-01-08"),
        ("West > A", "West", "2027-01-04", "2027-01-08"),
    ]


def test_ms_project_rows_that_are_no_tasks_are_left_out():
    dated = {"OutlineLevel": 1, "Start": "2027-05-03T08:00:00", "Finish": "2027-05-03T08:00:00"}
    extra = [
        element("Task", UID=5, Name=" ", **dated),
        element("Task", UID=6, IsNull=1),
        element("Task", UID=7, Name="Dropped", Active=0, **dated),
        element("Task", UID=8, Name="Unplanned", OutlineLevel=1),
    ]
    found = read_tasks(exports.ms_project(extra="".join(extra)).encode())
    assert [task.to_dict() for task in found.tasks] == records()
    assert found.notes == (
        "Left out, 1 task marked inactive: Dropped.",
        "Left out, 1 task without dates: Unplanned.",
    )


@pytest.mark.parametrize("write", WRITERS)
def test_five_thousand_tasks(write):
    tasks = [
        (str(n), f"T{n}", (f"Z{n // 50}",), "2027-03-01", "2027-03-02") for n in range(1, 5001)
    ]
    assert read(write(tasks)) == records(tasks)


@pytest.mark.parametrize("mark", ";\t|")
def test_any_separator(mark):
    assert read(f"sep={mark}\nIssue 3, for comment\n\n" + exports.csv(mark=mark)) == records()


@pytest.mark.parametrize("by", ["level", "indent"])
def test_a_sheet_with_an_outline(by):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Task_Table")
    sheet.append(["ID", "Unique ID", "Name", "Baseline Start", "Start", "Finish", f"Outline {by}"])
    for row, (level, id, name, *dates) in enumerate(exports.outline()):
        name = "   " * level * (by == "indent") + name
        sheet.append([row, int(id), name, "2020-01-01", *map(datetime.fromisoformat, dates), level])
    book.save(saved := io.BytesIO())
    assert read(saved.getvalue()) == records()


@pytest.mark.parametrize(
    "text",
    [
        "WBS,Name,Start,End\n1,Frame,{0}\n1.1,Slab,{0}\n1.2,Walls,{0}",
        "Task,From,To\nFrame\nSlab,{0}\nWalls,{0}",
        "Activity ID,Activity Name,Start,Finish\nFrame,,{0}\n  A1,Slab,{0}\n  A2,Walls,{0}",
        "task_code,wbs_id,task_name,start_date,end_date\n"
        "Activity ID,WBS Code,Activity Name,(*)Start,(*)Finish\n"
        "A1,Frame,Slab,{0}\nA2,Frame,Walls,{0}",
    ],
)
def test_other_ways_to_show_headings(text):
    text = text.format("2027-03-01,2027-03-02")
    assert fields(text, "group", "name") == [("Frame", "Slab"), ("Frame", "Walls")]


def test_columns_without_known_headers_are_named_and_ids_are_unique():
    row = "1;Плита;15.03.2027;19.03.2027\n"
    found = read_tasks(f"№;Работа;Начало;Конец\n{row}{row}".encode())
    assert [task.id for task in found.tasks] == ["Плита", "Плита (2)"]
    assert found.notes[0] == "Column B is read as the name, C as start and D as finish."


def test_a_wordy_remark_after_the_dates_is_not_the_name():
    assert fields("Slab;15.03.2027;19.03.2027;if the weather holds", "name") == [("Slab",)]


@pytest.mark.parametrize("header", ["Nazwa zadania;Rozpoczęcie;Zakończenie", "Bezeichnung;von;bis"])
def test_headers_in_other_languages(header):
    (task,) = read(f"{header};X\nSlab;2027-03-15;2027-03-19;2020-01-01")
    assert (task["name"], task["start"], task["finish"]) == ("Slab", "2027-03-15", "2027-03-19")


def test_a_baseline_gives_way_and_dates_passed_over_are_named():
    found = read_tasks(
        b"Name,Start (baseline),Finish (baseline),Start (current),Finish (current)\n"
        b"Slab,2027-01-04,2027-01-08,2027-03-01,2027-03-05"
    )
    assert str(found.tasks[0].start) == "2027-03-01"
    assert "from Start (current) and Finish (current), not from Start (baseline)" in found.notes[0]


def dated(*dates):
    return "Name;Start;Finish\n" + "".join(f"Task;{day};{day}\n" for day in dates)


@pytest.mark.parametrize(
    "written",
    [
        *("2027-03-15T08:00:00", "20270315", "15/03/2027", "3/15/2027 8:00 AM", "Mon 15.03.27"),
        *("15-Mar-27 A", "15-Mar-27*", "March 15th, 2027", "15. März 2027", "2027年3月15日"),
        *("15 marca 2027", "15 марта 2027 г.", "15 mars 2027 08h00", "15.03.2027 8.00"),
        *("08:00 15/03/2027", "15 March 2027 8 AM", "2027-03-15T08:00:00+01:00", "20270315 08:00"),
    ],
)
def test_dates_as_programs_write_them(written):
    text = dated(written) + ("Other;2027-03-01;16.03.27" if written.startswith("Mon") else "")
    assert fields(text, "start")[0] == ("2027-03-15",)


@pytest.mark.parametrize(
    ("dates", "first"),
    [
        (["Wed 03/02/27"], "2027-02-03"),
        (["Tue 03/02/27"], "2027-03-02"),
        (["mar 6 abr 2027"], "2027-04-06"),
        (["6 abr 2027 mar"], "2027-04-06"),
        (["15/03/99"], "1999-03-15"),
    ],
)
def test_a_weekday_tells_the_order_and_is_no_month(dates, first):
    assert fields(dated(*dates), "start") == [(first,)]


def test_one_date_settles_the_order_of_all():
    assert fields(dated("03/04/2027", "13/04/2027"), "start")[0] == ("2027-04-03",)
    assert fields(dated("03/04/2027", "04/13/2027"), "start")[0] == ("2027-03-04",)
    assert "B3: " in refusal(dated("13/04/2027", "04/13/2027"))


@pytest.mark.parametrize(
    ("dates", "order", "first"),
    [
        (("03/04/2027", "05/04/2027"), "day-first", "2027-04-03"),
        (("03/04/2027", "2027-04-20"), "month-first", "2027-03-04"),
        (("27/03/15", "27/04/20"), "year-first", "2027-03-15"),
        (("27/03/15", "27/04/15"), "year-first", "2027-03-15"),
        (("27-Mar-15", "27-Apr-20"), "year-first", "2027-03-15"),
    ],
)
def test_day_and_month_are_never_guessed(dates, order, first):
    with pytest.raises(AmbiguousDates) as raised:
        read(dated(*dates))
    assert order in raised.value.choices
    assert fields(dated(*dates), "start", date_order=order)[0] == (first,)


def test_a_row_without_both_dates_is_reported():
    found = read_tasks(b"Name,Start,Finish\nTop out,,2027-03-01\nRoof,2027-03-01,TBC")
    assert [task.name for task in found.tasks] == ["Top out"]
    assert "Top out" in found.notes[0] and "Roof" in found.notes[1]


@pytest.mark.parametrize(
    ("data", "name", "words"),
    [
        (b"\xd0\xcf\x11\xe0....", "job.MPP", "Save As"),
        (b"\xd0\xcf\x11\xe0MSProject.MPP14", "job.xml", "Save As"),
        (b" \n", "", "empty"),
        (b"%PDF-1.7", "", "no programme"),
        (b"PK\x03\x04", "", "damaged"),
        ("Dear Sir,\nthe programme follows.", "", "Name, Start and Finish"),
        ("<html></html>", "", "neither"),
        ("<Project><Tasks/></Project>", "", "no named task"),
        ('<!DOCTYPE x [<!ENTITY a "b">]><Project>&a;</Project>', "", "document type"),
        (exports.xer()[:-30], "", "cut short"),
        (exports.p6_xml()[:-30], "", "cut short"),
        (exports.xer().replace("2027-04-30", "2027-04-31"), "", "Clear site"),
        (dated("2027-03-01", "31/02/2027"), "", "B3"),
        (dated("2027-W11-1"), "", "B2"),
        (dated("46447"), "", "Format the cell as a date"),
        ("Name,Start,Finish\nSlab,2027-03-02,2027-03-01", "", "C2"),
    ],
    ids=lambda value: str(value)[:16],
)
def test_what_cannot_be_read_says_why(data, name, words):
    assert words in refusal(data, name)


def test_the_size_limit_is_stated(monkeypatch):
    monkeypatch.setattr(programme_files, "MAX_PROGRAMME_MB", 1)
    assert "larger than 1 MB" in refusal(exports.xer() + " " * 2**20)


@pytest.mark.parametrize("write", WRITERS)
def test_a_damaged_file_gives_sound_tasks_or_a_fault(write):
    chance = random.Random(1)
    for _ in range(150):
        data = bytearray(write().encode())
        for _ in range(chance.randint(1, 4)):
            at = chance.randrange(len(data))
            data[at : at + chance.randint(0, 9)] = chance.randbytes(chance.randint(0, 2))
        with suppress(InputError):
            assert all(t.name and t.start <= t.finish for t in read_tasks(bytes(data)).tasks)
