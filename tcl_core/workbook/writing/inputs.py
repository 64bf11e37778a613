"""The input sheets, made from the same declarations that the reader uses."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from openpyxl import Workbook
from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from tcl_core.inputs import LARGEST_NUMBER, Input, inputs_of
from tcl_core.project import Jotting, Remark
from tcl_core.scenario import Scenario
from tcl_core.site import TABLES, Site
from tcl_core.workbook import scenario_sheet
from tcl_core.workbook.checking.limits import MAX_NAMES
from tcl_core.workbook.reading.cells import as_text
from tcl_core.workbook.reading.contents import CHOICES
from tcl_core.workbook.reading.labels import SETTING_LABELS, table_labels
from tcl_core.workbook.reading.layouts import settings
from tcl_core.workbook.reading.layouts.unit_places import would_convert
from tcl_core.workbook.reading.remarks import Key, LooseNote, row_key
from tcl_core.workbook.writing import look
from tcl_core.workbook.writing.tabulating import CellValue, cell_rows, described, yes_or_no

_PREPARED_ROWS = 500  # below the last filled one, for drop-downs
_LABELS = {table.sheet: table_labels(name) for name, table in TABLES.items()} | {
    settings.SHEET: SETTING_LABELS,
    scenario_sheet.SHEET: scenario_sheet.CHANGE_LABELS,
}
_Row = tuple[Key, Mapping[str, CellValue]]


class InputSheets:
    """Writes the sheets, each of the user's remarks beside the row that it came with."""

    def __init__(self, workbook: Workbook, remarks: Iterable[Remark]) -> None:
        self._workbook = workbook
        self._remarks: dict[tuple[str, Key], dict[str, Jotting]] = defaultdict(dict)
        self._set_apart: list[Remark] = []
        for remark in remarks:
            # Beside a figure that is converted already, "kg" would convert it again.
            if remark.sheet in _LABELS and would_convert(remark.value, _LABELS[remark.sheet]):
                self._set_apart.append(remark)
            else:
                self._remarks[remark.sheet, remark.key][remark.header] = remark.value

    def add_settings(self, values: Mapping[str, CellValue]) -> None:
        sheet = look.new_sheet(self._workbook, settings.SHEET, look.NAVY)
        own = self._own_headers(settings.SHEET, [settings.NOTES])
        look.put_header(sheet, 1, settings.SETTING, "Required", "Dark ones need a value.")
        look.put_header(sheet, 2, settings.VALUE, "Required", "In the unit in brackets.")
        look.put_header(sheet, 3, settings.MEANING, "Optional", "What the setting does.")
        self._put_own_headers(sheet, own, 4)
        look.set_widths(sheet, [33, 36, 72, *[40] * len(own)])
        row = 1
        for name, column in settings.ROWS.items():
            if name in settings.GROUPS:
                row += 1
                look.put(sheet, row, 1, settings.GROUPS[name], "Section")
                sheet.row_dimensions[row].height = 26
            row += 1
            look.put(sheet, row, 1, column.header, "Required" if column.required else "Optional")
            look.put(sheet, row, 2, _shown(values.get(name)), "Entry")
            look.put(sheet, row, 3, described(column), "Hint")
            notes = self._put_remarks(sheet, row, (name,), own, 4)
            texts = [(as_text(values.get(name)), 34), (described(column), 84)]
            look.fit_height(sheet, row, [*texts, *((note, 40) for note in notes)])
            _validate(sheet, f"B{row}", column)

    def add_table(self, site: Site | None, name: str, assumed: Collection[str]) -> None:
        table, columns = TABLES[name], inputs_of(TABLES[name].row_type)
        cells = (
            (without_defaults(row, columns, assumed) for row in cell_rows(site, name))
            if site
            else ()
        )
        keyed = ((row_key(name, row), row) for row in cells)
        rows = [piece for row in keyed for piece in _cut_to_fit(row)]
        colour = look.NAVY if is_needed(name, site) else look.PALE
        self._add(table.sheet, colour, columns, rows)

    def add_scenarios(self, scenarios: Iterable[Scenario]) -> None:
        rows: list[_Row] = [
            (
                scenario_sheet.remark_key(
                    s.name, *(as_text(row.get(n)) for n in ("change", "target"))
                ),
                row,
            )
            for s in scenarios
            for row in scenario_sheet.rows_of(s)
        ]
        sheet = self._add(scenario_sheet.SHEET, look.PALE, scenario_sheet.COLUMNS, rows)
        look.set_widths(sheet, [max(28, sheet.column_dimensions["A"].width), 38, 18, 14])
        # The Value column takes numbers as well as names.
        sheet.column_dimensions["D"].number_format = "General"
        for row in range(2, len(rows) + 2):
            if not sheet.cell(row, 4).is_date:
                sheet.cell(row, 4).number_format = "General"
        changes = f"{quote_sheetname(CHOICES)}!$A$1:$A${len(scenario_sheet.CHANGES)}"
        _offer(sheet, f"B2:B{len(rows) + _PREPARED_ROWS}", changes)

    def add_choices(self) -> None:
        """The list behind the Change drop-down, which is too long to be held in the rule."""
        sheet = look.new_sheet(self._workbook, CHOICES)
        sheet.sheet_state = "hidden"
        for row, change in enumerate(scenario_sheet.CHANGES.values(), 1):
            look.put(sheet, row, 1, change.header)

    def homeless_remarks(self) -> list[LooseNote]:
        """The remarks that state a unit, and those whose row has been renamed or deleted."""
        left = [
            Remark(sheet, key, header, value)
            for (sheet, key), remarks in self._remarks.items()
            for header, value in remarks.items()
        ]
        return [
            (r.sheet, f"{r.header} of {', '.join(as_text(p) for p in r.key if p)}", r.value)
            for r in (*self._set_apart, *left)
        ]

    def _add(
        self, name: str, colour: str, columns: Mapping[str, Input], rows: Sequence[_Row]
    ) -> Worksheet:
        sheet = look.new_sheet(self._workbook, name, colour)
        own = self._own_headers(name)
        for number, (field, column) in enumerate(columns.items(), 1):
            letter, is_text = get_column_letter(number), column.kind in ("text", "names", "outline")
            style = "Required" if column.required else "Optional"
            look.put_header(sheet, number, column.header, style, described(column))
            if not is_text:
                sheet.cell(1, number).alignment = Alignment("right", "center", wrap_text=True)
            texts = [as_text(cells.get(field)) for _, cells in rows] if is_text else ["1234567.89"]
            least = {"outline": 50, "names": 20, "text": 16}.get(column.kind, 0)
            sheet.column_dimensions[letter].width = max(least, look.width_for(column.header, texts))
            if is_text:
                sheet.column_dimensions[letter].number_format = look.TEXT
            for row, (_, cells) in enumerate(rows, 2):
                if (value := cells.get(field)) is not None:
                    cell = look.put(sheet, row, number, _shown(value), "Word" if is_text else "")
                    # In a cell formatted as text, Excel shows a longer one as ####.
                    if is_text and not cell.is_date and len(as_text(value)) < 255:
                        cell.number_format = look.TEXT
                    elif column.kind == "flag":
                        cell.style = "Figure"
            _validate(sheet, f"{letter}2:{letter}{len(rows) + _PREPARED_ROWS}", column)
        self._put_own_headers(sheet, own, len(columns) + 1)
        for row, (key, _) in enumerate(rows, 2):
            self._put_remarks(sheet, row, key, own, len(columns) + 1)
        return sheet

    def _own_headers(self, sheet: str, first: Iterable[str] = ()) -> list[str]:
        used = (h for (name, _), remarks in self._remarks.items() if name == sheet for h in remarks)
        return list(dict.fromkeys([*first, *used]))

    def _put_own_headers(self, sheet: Worksheet, headers: list[str], start: int) -> None:
        for column, header in enumerate(headers, start):
            look.put_header(sheet, column, header, "Own", "Yours: kept, and not used.")
            sheet.column_dimensions[get_column_letter(column)].width = 30

    def _put_remarks(
        self, sheet: Worksheet, row: int, key: Key, headers: list[str], start: int
    ) -> list[str]:
        remarks = self._remarks.pop((sheet.title, key), {})
        for header, value in remarks.items():
            style = "Prose" if isinstance(value, str) else ""
            look.put(sheet, row, start + headers.index(header), value, style)
        return [as_text(value) for value in remarks.values()]


def is_needed(table: str, site: Site | None) -> bool:
    """Whether a sheet must be filled in. A new job is led to the programme."""
    one_day = site is not None and bool(site.demand)
    return TABLES[table].required or table in (
        ("demand", "demand_points") if one_day else ("programme",)
    )


def without_defaults(
    cells: Mapping[str, CellValue], columns: Mapping[str, Input], assumed: Collection[str]
) -> dict[str, CellValue]:
    """What was assumed stays blank, so that it is still known as an assumption."""
    blank = [n for n in assumed if n in columns and cells[n] == columns[n].default]
    return {**cells, **dict.fromkeys(blank)}


def _shown(value: CellValue) -> CellValue:
    return yes_or_no(value) if isinstance(value, bool) else value


def _cut_to_fit(row: _Row) -> Iterator[_Row]:
    """An outline that is too long for one cell goes on in the rows below."""
    key, cells = row
    while isinstance(text := cells.get("outline"), str) and len(text) > look.LONGEST_CELL:
        cut = text.rindex(";", 0, look.LONGEST_CELL)
        yield key, {**cells, "outline": text[:cut]}
        cells = {"outline": text[cut + 2 :]}
    yield key, cells


def _validate(sheet: Worksheet, cells: str, column: Input) -> None:
    if column.kind == "flag":
        _offer(sheet, cells, '"yes,no"')
    elif column.choices:
        _offer(sheet, cells, f'"{",".join(column.choices)}"')
    elif column.refers_to in TABLES:
        names = f"{quote_sheetname(TABLES[column.refers_to].sheet)}!$A$2:$A${MAX_NAMES + 1}"
        # Lists hold several names, and a model may be named before its chart is typed.
        _offer(sheet, cells, names, strict=column.kind == "text" and column.name != "model")
    elif column.kind in ("number", "whole") and not column.or_date:
        low = -LARGEST_NUMBER if column.at_least is None else column.at_least
        rule = DataValidation(
            "whole" if column.kind == "whole" else "decimal",
            f"{low:.0f}",
            f"{column.at_most or LARGEST_NUMBER:.0f}",
            operator="between",
        )
        limits = f" from {low:g} to {column.at_most:g}" if column.at_most else ""
        limits = limits or ("" if column.at_least is None else f" of at least {low:g}")
        rule.error = f"{column.label} is a {'whole ' * (column.kind == 'whole')}number{limits}."
        _attach(sheet, cells, rule, strict=True)


def _offer(sheet: Worksheet, cells: str, choices: str, strict: bool = True) -> None:
    _attach(sheet, cells, DataValidation("list", choices, error="This is not in the list."), strict)


def _attach(sheet: Worksheet, cells: str, rule: DataValidation, strict: bool) -> None:
    # Only a warning: the reader accepts more than a rule can say, such as "82 ft".
    rule.allowBlank, rule.showErrorMessage, rule.errorStyle = True, strict, "warning"
    rule.add(cells)
    sheet.add_data_validation(rule)
