"""From a file's bytes to its sheets. The content decides the format, never the file's name.

The two XML formats are read here, as a stream, because a misread is worse than a refusal: the
usual libraries turn error cells or uncalculated formulas into blanks, fail on a malformed style,
or allocate the whole rectangle up to one stray cell.
"""

import io
import zipfile
from pathlib import Path

from tcl_core.faults import InputError
from tcl_core.workbook.checking.limits import MAX_FILE_MB, MAX_UNZIPPED_MB, MEGABYTE, refusal
from tcl_core.workbook.reading.cells import Book, Sheet
from tcl_core.workbook.reading.formats.ods import read_ods
from tcl_core.workbook.reading.formats.xls import read_xls
from tcl_core.workbook.reading.formats.xlsx import read_xlsx

_ZIP, _COMPOUND_FILE = b"PK", b"\xd0\xcf\x11\xe0"
_SAVE_AS = "Open it in a spreadsheet program and save it as .xlsx, or start from the template."


def load_sheets(source: str | Path | bytes) -> list[Sheet]:
    """Every sheet of a workbook. Raises `InputError` if it is none, or beyond the limits."""
    data = file_bytes(source, MAX_FILE_MB) if isinstance(source, str | Path) else bytes(source)
    if len(data) > MAX_FILE_MB * MEGABYTE:
        cause = f"The file is larger than {MAX_FILE_MB} MB."
        raise refusal(cause, "Delete the pictures and sheets that the planner does not need.")
    if not data:
        raise refusal("The file is empty.", "Save or download it again.")
    book = Book()
    try:
        if data.startswith(_ZIP):
            _read_archive(zipfile.ZipFile(io.BytesIO(data)), book)
        elif not data.startswith(_COMPOUND_FILE):
            raise _no_workbook()
        elif "EncryptedPackage".encode("utf-16-le") in data:
            raise _encrypted()
        else:
            read_xls(data, book)
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail in any way, in any of the parsers
        if "encrypted" in str(error):
            raise _encrypted() from error
        if "Can't find workbook" in str(error):
            raise _no_workbook() from error
        remedy = "Copy or download it again, or let Excel repair it and save it anew."
        raise refusal("The file is damaged or cut short.", remedy) from error
    return book.sheets


def file_bytes(path: str | Path, most_mb: int) -> bytes:
    """No more than it takes to see that the file is too large."""
    try:
        with open(path, "rb") as file:
            return file.read(most_mb * MEGABYTE + 1)
    except FileNotFoundError as error:
        raise refusal(f"There is no file {path}.", "Check its name and folder.") from error
    except (OSError, ValueError) as error:
        reason = "it is a folder" if Path(path).is_dir() else getattr(error, "strerror", error)
        cause = f"{path} cannot be opened: {str(reason).lower()}."
        raise refusal(cause, "Give the path of a file that you may read.") from error


def _read_archive(archive: zipfile.ZipFile, book: Book) -> None:
    # zipfile reads no further than the size that an entry declares, so the sum can be trusted.
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNZIPPED_MB * MEGABYTE:
        cause = f"Unzipped, the workbook is larger than {MAX_UNZIPPED_MB} MB."
        raise refusal(cause, "Copy the planner's tables into a new workbook.")
    names = {name.lower().replace("\\", "/") for name in archive.namelist()}
    if "content.xml" in names:
        manifest = "META-INF/manifest.xml"
        if manifest.lower() in names and b"encryption-data" in archive.read(manifest):
            raise _encrypted()
        read_ods(archive, book)
    elif "encrypted-package" in names:
        raise _encrypted()
    elif "xl/workbook.bin" in names:
        raise refusal("Binary workbooks (.xlsb) are not read.", _SAVE_AS)
    elif "_rels/.rels" in names:
        read_xlsx(archive, book)
    if not book.sheets:
        raise _no_workbook()


def _no_workbook() -> InputError:
    return refusal("The file is not a workbook (.xlsx, .xlsm, .xls or .ods).", _SAVE_AS)


def _encrypted() -> InputError:
    remedy = "Open it in a spreadsheet program and save a copy without the password."
    return refusal("The workbook is encrypted with a password.", remedy)
