from tests.programme_files import exports


def test_tasks_are_listed_as_a_table_or_as_json(run, folder):
    (folder / "job.xer").write_bytes(exports.xer().encode("utf-16"))
    assert run("tasks", "job.xer", "--json").json == exports.records()
    listed = run("tasks", "job.xer")
    assert listed.status == 0
    assert "102 2027-03-22 2027-04-09 Pour slab Tower A > Level 2" in listed.words
    assert "4 tasks, from 2027-03-01 to 2027-04-30." in listed.words


def test_ambiguous_dates_ask_for_the_option_that_settles_them(run, folder):
    (folder / "job.csv").write_text("Name,Start,Finish\nSlab,03/04/2027,05/06/2027")
    asked = run("tasks", "job.csv", "--json")
    assert (asked.status, asked.out) == (2, "")
    assert "3 April 2027 or 4 March 2027" in asked.err and "--dates day-first" in asked.err
    assert (
        run("tasks", "job.csv", "--json", "--dates", "day-first").json[0]["start"] == "2027-04-03"
    )


def test_a_missing_file_or_a_folder_is_bad_input(run):
    assert [run("tasks", name).status for name in ("none.xer", ".")] == [2, 2]
