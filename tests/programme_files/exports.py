"""One small programme, written as each planning program would write it."""

from xml.sax.saxutils import escape

# id, name, headings, start, finish
TASKS = [
    ("101", "Pour slab", ("Tower A", "Level 1"), "2027-03-01", "2027-03-19"),
    ("102", "Pour slab", ("Tower A", "Level 2"), "2027-03-22", "2027-04-09"),
    ("103", 'Lift "big" chiller & pumps', ("Tower A",), "2027-04-12", "2027-04-12"),
    ("104", "Clear site", (), "2027-04-13", "2027-04-30"),
]


def records(tasks=TASKS):
    return [
        {"id": id, "name": name, "group": " > ".join(headings), "start": start, "finish": finish}
        for id, name, headings, start, finish in tasks
    ]


def element(tag, *children, **fields):
    inner = "".join(f"<{name}>{escape(str(text))}</{name}>" for name, text in fields.items())
    return f"<{tag}>{inner}{''.join(children)}</{tag}>"


def breakdown(tasks):
    paths = dict.fromkeys(h[:n] for _, _, h, _, _ in tasks for n in range(1, len(h) + 1))
    return {path: key for key, path in enumerate([(), *paths], 1)}


def xer_of(**tables):
    lines = ["ERMHDR\t22.12\t2027-01-04\tProject"]
    for name, rows in tables.items():
        fields = list(dict.fromkeys(field for row in rows for field in row))
        lines += [f"%T\t{name}", "\t".join(["%F", *fields])]
        cells = ([str(row.get(f, "")).replace('"', '""') for f in fields] for row in rows)
        lines += ["\t".join(["%R", *row]) for row in cells]
    return "\r\n".join([*lines, "%E", ""])


def xer(tasks=TASKS):
    keys = breakdown(tasks)
    return xer_of(
        PROJECT=[{"proj_id": 7, "proj_short_name": "JOB"}],
        PROJWBS=[
            {"wbs_id": key, "wbs_name": path[-1], "parent_wbs_id": keys[path[:-1]]}
            if path
            else {"wbs_id": key, "wbs_name": "The job", "proj_node_flag": "Y"}
            for path, key in keys.items()
        ],
        TASK=[
            {"proj_id": 7, "wbs_id": keys[headings], "task_code": id, "task_name": name}
            | {"early_start_date": f"{start} 08:00", "early_end_date": f"{finish} 17:00"}
            for id, name, headings, start, finish in tasks
        ],
    )


def p6_xml(tasks=TASKS):
    keys = breakdown(tasks)
    parts = [
        element("WBS", Name=path[-1], ObjectId=key, ParentObjectId=keys[path[:-1]])
        for path, key in keys.items()
        if path
    ] + [
        element(
            "Activity",
            element("Code", Name="Not the task's name"),
            Id=id,
            Name=name,
            StartDate=f"{start}T08:00:00",
            FinishDate=f"{finish}T17:00:00",
            WBSObjectId=keys[headings],
        )
        for id, name, headings, start, finish in tasks
    ]
    projects = (element(tag, *parts, Id="JOB") for tag in ("BaselineProject", "Project"))
    return element("APIBusinessObjects", *projects)


def outline(tasks=TASKS):
    """level, id, name, start, finish; with a row for each heading."""
    seen = set()
    for id, name, headings, start, finish in tasks:
        for level in range(1, len(headings) + 1):
            if headings[:level] not in seen:
                seen.add(headings[:level])
                yield level, f"9{len(seen):05}", headings[level - 1], start, finish
        yield len(headings) + 1, id, name, start, finish


def ms_project(tasks=TASKS, extra=""):
    baseline = element("Baseline", Start="2020-01-01T08:00:00", Finish="2020-01-02T08:00:00")
    rows = [
        element(
            "Task",
            baseline,
            UID=id,
            ID=row,
            Name=name,
            OutlineLevel=level,
            Start=f"{start}T08:00:00",
            Finish=f"{finish}T17:00:00",
        )
        for row, (level, id, name, start, finish) in enumerate(
            [(0, 0, "The job", "2027-01-01", "2028-01-01"), *outline(tasks)]
        )
    ]
    body = element("Tasks", *rows, extra)
    return f'<Project xmlns="http://schemas.microsoft.com/project">{body}</Project>'


def csv(tasks=TASKS, mark=","):
    rows = [["ID", "Task name", "Group", "Start", "Finish"], *(r.values() for r in records(tasks))]
    return "\r\n".join(mark.join('"' + c.replace('"', '""') + '"' for c in row) for row in rows)
