"""Writing never destroys the old file, and users' text makes a harmless file name."""

import errno
import os

import pytest

from tcl_core.faults import InputError
from tcl_core.files import safe_file_name, same_file, write_safely
from tcl_core.project import Project
from tcl_core.workbook import read_workbook, write_workbook
from tests.workbook.books import SITE


def test_a_file_is_replaced_and_nothing_else_is_left(tmp_path):
    path = tmp_path / "site.xlsx"
    path.write_bytes(b"old")
    write_workbook(Project(SITE), path)
    assert (read_workbook(path).site, list(tmp_path.iterdir())) == (SITE, [path])


@pytest.mark.parametrize(
    ("step", "error", "words"),
    [
        ("fsync", OSError(errno.ENOSPC, "No space left on device"), "no space left"),
        ("replace", PermissionError(), "Close it in Excel"),
    ],
)
def test_a_failure_leaves_the_old_file(tmp_path, monkeypatch, step, error, words):
    def fail(*_):
        raise error

    path = tmp_path / "site.xlsx"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, step, fail)
    with pytest.raises(InputError, match=words):
        write_safely(path, b"new")
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"old", [path])


def test_a_place_that_cannot_be_written(tmp_path):
    with pytest.raises(InputError, match="folder does not exist"):
        write_safely(tmp_path / "missing" / "site.xlsx", b"new")
    with pytest.raises(InputError, match="it is a folder"):
        write_safely(tmp_path, b"new")


def test_one_file_under_two_spellings(tmp_path):
    (tmp_path / "sub").mkdir()
    write_safely(tmp_path / "a", b"")
    assert same_file(tmp_path / "a", tmp_path / "sub" / ".." / "a")
    assert not same_file(tmp_path / "a", tmp_path / "b")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Munich, three blocks", "Munich-three-blocks"),
        ("../../up\\there", "up-there"),
        ('a<b>:"c"|?*\n', "a-b-c"),
        ("Süd 塔吊 v1.5", "Süd-塔吊-v1.5"),
        ("con", "_con"),
        (" .. ", "project"),
        ("é" * 500, "é" * 60),
    ],
)
def test_a_file_name_from_users_text(text, name):
    assert safe_file_name(text) == name
