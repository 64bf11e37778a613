"""Keeps users' text as text: nearly every Streamlit label and message is read as Markdown."""

import re

# Round brackets mean something only where they would start a numbered list.
_PUNCTUATION = re.compile(r"[!#$&*+\-.:<=>@\[-`{|}~]|(?<=\d)\)")
# Emoji, icons, bare links and arrows are recognised after escapes are undone, so an invisible
# joiner has to break them up.
_STILL_SPECIAL = re.compile(r"[:@](?=\S)|www(?=\.)|[-<>~](?=[-=>])", re.IGNORECASE)
JOINER = "\N{WORD JOINER}"


def plain(text: object) -> str:
    """Markdown that shows `text` as it was typed, on one line."""
    line = " ".join(str(text).split())
    return _PUNCTUATION.sub(r"\\\g<0>", _STILL_SPECIAL.sub(rf"\g<0>{JOINER}", line))


def bullets(lines: list[str] | tuple[str, ...]) -> str:
    """One line as it is, several as a list."""
    if len(lines) == 1:
        return plain(lines[0])
    return "\n".join(f"- {plain(line)}" for line in lines)
