"""The workbook: read whatever people save, and write it back with results, without loss."""

from tcl_core.workbook.reading.project import read_workbook
from tcl_core.workbook.reading.setting_text import parse_setting
from tcl_core.workbook.writing import blank_template, workbook_bytes, write_workbook

__all__ = ["blank_template", "parse_setting", "read_workbook", "workbook_bytes", "write_workbook"]
