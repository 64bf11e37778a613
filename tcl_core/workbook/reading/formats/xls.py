"""Excel 97-2003 workbooks (.xls)."""

import io

import xlrd
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from tcl_core.workbook.reading.cells import Book, ErrorValue, Value
from tcl_core.workbook.reading.formats.number_formats import formatted


class _Workbook(xlrd.Book):
    """Opens without named ranges and links: xlrd fails on sound ones, and no value needs them."""

    def __init__(self, data: bytes) -> None:
        super().__init__()
        self.biff2_8_load(
            file_contents=data,
            formatting_info=True,
            ragged_rows=True,
            on_demand=True,
            logfile=io.StringIO(),
        )
        self.biff_version = self.getbof(xlrd.biffh.XL_WORKBOOK_GLOBALS)
        self.parse_globals()
        self.nsheets = len(self.sheet_names())
        self._sheet_list = [None] * self.nsheets

    def _skip(self, record: bytes) -> None:
        pass

    handle_name = handle_externname = handle_externsheet = handle_supbook = _skip


def read_xls(data: bytes, book: Book) -> None:
    workbook = _Workbook(data)
    for index in range(workbook.nsheets):
        sheet = workbook.sheet_by_index(index)
        book.add_sheet(sheet.name)
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row), 1):
                book.put(row + 1, column, _value(cell, workbook))
        book.sheets[-1].hidden_rows += [
            range(row + 1, row + 2) for row, info in sheet.rowinfo_map.items() if info.hidden
        ]
        book.merge(
            [(top + 1, left + 1, low, right) for top, low, left, right in sheet.merged_cells]
        )
        workbook.unload_sheet(index)


def _value(cell: xlrd.sheet.Cell, workbook: xlrd.Book) -> Value | None:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return ErrorValue(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return cell.value
    style = workbook.format_map.get(workbook.xf_list[cell.xf_index].format_key)
    code = (style and style.format_str) or ("yyyy" if cell.ctype == xlrd.XL_CELL_DATE else "")
    return formatted(cell.value, code, MAC_EPOCH if workbook.datemode else WINDOWS_EPOCH)
