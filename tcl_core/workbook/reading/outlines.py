"""An outline as text: corners as X Y pairs, in any of the usual spellings."""

import re
from collections.abc import Callable

from tcl_core.inputs import Outline
from tcl_core.workbook.checking.log import CellError, quoted

_ADVICE = "Write the corners as X Y pairs with semicolons between them: 0 0; 40 0; 40 20."
_POINT_DECIMAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?")


def parse_outline(text: str, number: Callable[[str], float]) -> Outline:
    """Read "0 0; 40 0", "(0, 0), (40, 0)", "0,0 40,0", a corner a line, or well-known text."""
    body = re.sub(r"^(polygon|linestring|point)\b", "", text.replace("−", "-"), flags=re.I).strip()
    corners = []
    for corner in filter(str.strip, _corner_texts(body)):
        pair = re.split(r"\s*[;/|]\s*|\s*,\s+|\s+,?", corner.strip(" \t\r\n,"))
        pair = pair[0].split(",") if len(pair) == 1 else pair
        if len(pair) != 2:
            raise CellError(f"The corner {quoted(corner)} is not one X and one Y.", _ADVICE)
        x, y = (float(part) if _POINT_DECIMAL.fullmatch(part) else number(part) for part in pair)
        corners.append((x, y))
    if not corners:
        raise CellError("The outline has no corners.", _ADVICE)
    return tuple(corners)


def _corner_texts(body: str) -> list[str]:
    bracketed = re.findall(r"[(\[]([^()\[\]]*)[)\]]", body)
    only_brackets = not re.search(r"\w", re.sub(r"[(\[][^()\[\]]*[)\]]", "", body))
    if len(bracketed) > 1 and only_brackets:
        return bracketed
    body = body.strip("()[] ")
    if re.search("[;\n|]", body):
        return re.split("[;\n|]", body)
    if all(len(corner.split()) == 2 for corner in body.split(",")):
        return body.split(",")
    words = body.split()
    if len(words) == 2 and all(re.fullmatch(r"[^,]+,[^,]+", word) for word in words):
        raise CellError(f"{quoted(body)} could be one corner or two.", _ADVICE)
    return words if len(words) > 2 and all("," in word[1:-1] for word in words) else [body]


def outline_text(outline: Outline) -> str:
    return "; ".join(f"{exact(x)} {exact(y)}" for x, y in outline)


def exact(number: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(number)).removesuffix(".0")
