"""From bytes to text. Planning programs write the computer's code page, and do not say which."""

import codecs
import re
from contextlib import suppress

from tcl_core.workbook.checking.limits import refusal

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp1258": "Vietnamese",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "cp850": "Western European, MS-DOS",
    "cp852": "Central European, MS-DOS",
    "iso8859_2": "Central European, ISO",
    "cp866": "Cyrillic, MS-DOS",
    "koi8_r": "Cyrillic, KOI8",
    "euc_jp": "Japanese, EUC",
    "mac_roman": "Western European, Macintosh",
}
_OTHER_ALPHABETS = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp866", "koi8_r")
# The bytes of everyday characters. The narrowest comes first, as the later ones overlap it.
_EVERYDAY = {
    "cp949": rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]",
    "cp932": rb"[\x81-\x98][\x40-\xfc]",
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp950": rb"[\xa1-\xc6][\x40-\xfe]",
    "cp1255": rb"[\xe0-\xfa]",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# The letters beyond ASCII of the languages that are written in each Latin code page.
_ALPHABETS = {
    "cp1252": ("äöüßé", "àâæçéèêëîïôœùûü", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åæøäöé",
               "áéèëíïóöúü", "áðéíóúýþæö"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäĺľôŕ", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıöşüâîİ",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
}  # fmt: skip
_ALPHABETS |= dict.fromkeys(("cp850", "mac_roman"), _ALPHABETS["cp1252"])  # Excel's other CSVs
_ALPHABETS |= dict.fromkeys(("cp852", "iso8859_2"), _ALPHABETS["cp1250"])
_OUT_OF_PLACE = re.compile(r"(?<=[a-zA-Z])[^\w\0-\x7f’´–—…·°×\xa0](?=[a-z])|(?<=[a-z])[À-ÖÙ-ÞŠŤŽ]")
_FEW, _SAMPLE = 40, 200_000  # bytes


class Decoder:
    """Decodes one file. `code_page` is what had to be guessed or given, if anything."""

    def __init__(self, given: str | None) -> None:
        self._given = given
        self.code_page = ""
        if given and not _is_encoding(given):
            remedy = f"Give one such as {', '.join(list(CODE_PAGES)[:3])} or utf-8."
            raise refusal(f"There is no encoding {given}.", remedy)

    @property
    def notes(self) -> list[str]:
        if self._given or not self.code_page:
            return []
        name = f"{CODE_PAGES[self.code_page]} ({self.code_page})"
        return [f"The text is read as {name}. If names look wrong, choose another encoding."]

    def text(self, data: bytes, declared: str = "") -> str:
        with suppress(UnicodeError):
            if declared and data.isascii() and _is_encoding(declared) and b"\x1b" in data:
                return data.decode(declared)  # ISO-2022 shifts within ASCII
            return data.decode("utf-8")
        if not self._given and _is_encoding(declared) and not declared.lower().startswith("utf"):
            with suppress(UnicodeError):
                return data.decode(declared)
        rough = data.decode("utf-8", "replace")  # a name may be cut off within a character
        if not self._given and len(re.findall(r"[^\0-\x7f]", rough)) > 5 * rough.count("\ufffd"):
            return rough
        self.code_page = self._given or _likeliest(data)
        return data.decode(self.code_page, "replace")


def narrowed(data: bytes) -> bytes:
    """UTF-16 and UTF-32 as UTF-8, so that every file's ASCII reads as ASCII."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    head = data[:400]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if encoding is None and abs(even - odd) > len(head) / 8:
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    return data.decode(encoding, "replace").encode() if encoding else data


def _is_encoding(name: str) -> bool:
    try:
        b"name".decode(name, "replace")
    except (LookupError, ValueError):
        return False
    return True


def _likeliest(data: bytes) -> str:
    fields = re.split(rb"[\t\r\n<>,;]", data)
    sample = b"\n".join(dict.fromkeys(field for field in fields if not field.isascii()))
    sample = sample if len(sample) < _SAMPLE else sample[:_SAMPLE].rsplit(b"\n", 1)[0]
    high = len(re.findall(rb"[\x80-\xff]", sample))
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    latin = min(_ALPHABETS, key=lambda page: _strangers(sample, page))
    in_words = len(re.findall(rb"[a-z][\x80-\xff]", sample)) > high / 4
    # Accents among plain letters, on which statistics do badly. Czech has them in runs too.
    if in_runs < high / 4 or (in_words and not _strangers(sample, latin)):
        return latin
    for page, everyday in _EVERYDAY.items():  # a few short names are too little for statistics
        rest = re.findall(rb"%b|([\x80-\xff])" % everyday, sample)
        if sum(map(len, rest)) <= high / 50:
            return page
    from charset_normalizer import from_bytes  # slow to load, and seldom needed

    pages = [*_OTHER_ALPHABETS, *(_EVERYDAY if high > _FEW else ())]
    best = from_bytes(sample, cp_isolation=pages, threshold=0.5).best()
    return best.encoding if best and best.encoding in pages else "cp1252"


def _strangers(sample: bytes, page: str) -> int:
    """How many characters the best-fitting language of a code page cannot account for."""
    text = sample.decode(page, "replace")
    found = re.findall(r"[^\W\d_a-zA-Z¹²³¼½¾ºªµØ]|[\x80-\x9f\ufffd─-▓]|[£¹³¼¾¿](?=[a-z])", text)
    return len(_OUT_OF_PLACE.findall(text)) + min(
        sum(c not in letters and c.lower() not in letters for c in found)
        for letters in _ALPHABETS[page]
    )
