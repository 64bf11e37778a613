"""Finding, opening and deleting jobs on the pages, and two tabs on one job."""

from dataclasses import replace
from types import SimpleNamespace

import pytest
import streamlit as st

from dashboard import files, session
from dashboard.meetings import Meetings
from tcl_core.project import Project
from tcl_core.workbook import read_workbook
from tests.dashboard.conftest import settle
from tests.dashboard.test_pages import app_for, drawn, new_app, press, words
from tests.dashboard.test_saving import DEAR, saved
from tests.sites import changed, one_crane


@pytest.fixture(autouse=True)
def small_examples(monkeypatch):
    monkeypatch.delenv(session.WORKBOOK_VARIABLE, raising=False)
    for name in files.EXAMPLES:
        monkeypatch.setitem(files.EXAMPLES, name, lambda n=name: Project(one_crane(project=n)))


@pytest.fixture(autouse=True)
def reached(monkeypatch):
    """Tells the pages where the server listens, and what the browser sent."""

    def pretend(address, **headers):
        monkeypatch.setattr(st, "context", SimpleNamespace(headers=headers))
        monkeypatch.setattr(st, "get_option", {"server.address": address}.get)

    pretend("localhost")
    return pretend


def visit(token=None):
    app = new_app()
    if token:
        app.query_params[session.TOKEN] = token
    return drawn(app)


def test_the_start_page_lists_saved_jobs_to_open_or_delete(store, monkeypatch):
    token = saved(store, one_crane(project="*Depot*"), DEAR).token
    monkeypatch.setattr(session, "meetings", after_restart := Meetings(store.folder))
    monkeypatch.setattr(after_restart, "save_soon", lambda: None)
    first, second = visit(), visit()
    assert "***Depot***" in words(first) and "site.xlsx · 1 scenario" in words(first)
    assert str(store.folder.path) in words(first)
    assert press(first, "Open").session_state.meeting.scenarios == (DEAR,)
    assert "Carry on" not in words(first)

    press(second, "Delete")
    assert store.folder.file(token).exists()
    assert "Depot" not in words(press(second, "Delete for good"))
    assert "has been deleted" in words(drawn(first))
    assert first.session_state.meeting.token != token and not store.folder.saved()


@pytest.mark.parametrize(
    ("address", "headers", "listed"),
    [
        ("127.0.0.1", {"Host": "localhost:8501"}, True),
        ("::1", {"Host": "[::1]:8501"}, True),
        (None, {"Host": "localhost:8501"}, False),
        ("0.0.0.0", {"Host": "localhost:8501"}, False),
        ("site-office", {}, False),
        ("localhost", {"Host": "planner.example"}, False),
        ("localhost", {"Host": "localhost:8501", "X-Forwarded-For": "192.0.2.1"}, False),
    ],
)
def test_a_dashboard_that_others_can_reach_lists_nobodys_jobs(
    store, reached, address, headers, listed
):
    token = saved(store, one_crane(project="Depot")).token
    reached(address, **headers)
    app = visit()
    assert ("Depot" in words(app)) == listed
    app.session_state[f"jobs_{app.session_state.meeting.edition}"] = True
    assert ("lists nobody's jobs" in words(drawn(app))) != listed
    assert ("Depot" in words(app)) == (str(store.folder.path) in words(app)) == listed
    assert visit(token).session_state.meeting.site.settings.project == "Depot"


def test_a_damaged_job_gets_a_notice_and_can_be_deleted(store):
    store.folder.write(token := "a" * 22, b"not a zip")
    app = visit(token)
    assert "The saved job could not be opened" in words(app) and "damaged" in words(app)
    press(press(app, "Delete"), "Delete for good")
    assert not store.folder.saved()


def test_a_folder_that_cannot_be_written_gets_a_notice_until_it_can(store):
    store.folder.path.parent.write_text("A file in the way")
    app = app_for(saved(store, one_crane()))
    assert "This job is not being saved" in words(app) and "The best plan" in words(app)
    store.folder.path.parent.unlink()
    store.save_changes()
    assert "not being saved" not in words(drawn(app))


def test_opening_another_job_leaves_the_first_to_its_other_tab_and_can_be_undone(store):
    depot = saved(store, one_crane(project="Depot"), DEAR)
    first, second = visit(depot.token), visit(depot.token)
    munich = settle(press(second, "Munich").session_state.meeting)
    assert munich.site.settings.project == "munich" and munich.token != depot.token
    assert drawn(first).sidebar.subheader[0].value == "Depot"
    store.save_changes()
    assert {token for token, _ in store.folder.saved()} == {depot.token, munich.token}
    assert press(second, "Undo opening Munich").session_state.meeting is depot


def test_a_tab_that_is_behind_exports_nothing(store, monkeypatch):
    offered = {}
    monkeypatch.setattr(
        st, "download_button", lambda _, build, n, *a, **k: offered.update({n: build})
    )
    meeting = saved(store, one_crane(project="Depot"))
    app = app_for(meeting, downloads=True)
    meeting.change_site(changed(meeting.site, project="School"), "the other tab's edit")
    for name in ("Depot.xlsx", "Depot.html", "Depot-Base.dxf"):
        with pytest.raises(RuntimeError, match="Another tab"):
            offered[name]()
    assert "so nothing was downloaded" in words(drawn(app))
    assert read_workbook(offered["School.xlsx"]()).site == meeting.site


def test_a_tab_that_is_behind_neither_undoes_nor_loses_a_change(store):
    meeting = saved(store, one_crane())
    meeting.add([DEAR])
    app = app_for(meeting)
    meeting.revise(DEAR, None)
    press(app, "Undo adding")
    assert meeting.scenarios == ()
    meeting.revise(DEAR, replace(DEAR, name="From the open form"))
    assert [scenario.name for scenario in meeting.scenarios] == ["From the open form"]
