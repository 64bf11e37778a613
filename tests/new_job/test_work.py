"""From storeys to activities, and how those follow later changes."""

from dataclasses import replace
from datetime import date

import pytest

from tcl_core import CellChange, InputError, Project, Scenario
from tcl_core.examples import EXAMPLES
from tcl_core.geometry import rectangle
from tcl_core.new_job.typical import with_typical_rates
from tcl_core.presentation.sentences import assumed
from tcl_core.rows import PRECAST, STEEL, Material
from tcl_core.workbook.editing import apply_frame, apply_rows, apply_site, table_frame
from tests.new_job.jobs import block, towers
from tests.sites import one_crane


def work(site, where="Block"):
    return {row.material: row for row in site.programme if row.where == where}


def revised(site, which="Block", **changes):
    rows = [replace(f, **changes) if f.name == which else f for f in site.features]
    return apply_rows(site, "features", rows, {which: changes.get("name", which)})[0]


def test_quantities_are_rates_times_areas():
    site = block(storey_height=3, floor_cycle=2, frame_start=3)
    assert site.place_named["Block"].height == 15
    assert {
        name: (row.quantity, row.start, row.finish, row.from_level, row.to_level)
        for name, row in work(site).items()
    } == {
        "Concrete": (960, 3, 12, 0, 15),  # 3,000 m² of floor
        "Rebar": (120, 3, 12, 0, 15),
        "Formwork": (480, 3, 12, 0, 15),
        "Facade panels": (150, 13, 18, 0, 15),  # 1,500 m², at 250 a week
        "Roof plant": (3, 13, 18, 15, 15),
    }


@pytest.mark.parametrize(
    ("frame", "material", "pieces"), [(PRECAST, "Floor planks", 330), (STEEL, "Steel members", 210)]
)
def test_each_frame_has_its_own_materials(frame, material, pieces):
    rows = work(revised(block(), frame=frame))
    assert rows[material].quantity == pieces and "Formwork" not in rows


def test_a_tower_starts_on_its_podium_and_after_it():
    site = towers()
    frame = work(site, "Tower A")["Concrete"]
    assert (frame.start, frame.finish, frame.from_level, frame.to_level) == (17, 42, 5, 44)
    later = revised(site, "Podium", storeys=2)
    assert work(later, "Tower A")["Concrete"].start == 33
    assert later.place_named["Tower A"].height == 49
    assert work(later, "Tower B")["Concrete"].start == 25  # as it was given


def test_a_date_as_a_start_sets_week_one():
    site = block(frame_start=date(2027, 3, 3))
    assert site.calendar.monday_of(work(site)["Concrete"].start) == date(2027, 3, 1)


def test_edits_of_the_programme_outlast_a_change_of_the_building():
    site = block(floor_cycle=2)
    rows = work(site)
    rows["Concrete"] = replace(rows["Concrete"], quantity=1000)
    rows["Rebar"] = replace(rows["Rebar"], start=2)
    del rows["Roof plant"]
    site = apply_rows(site, "programme", list(rows.values()))[0]
    after = work(revised(site, storeys=10, name="Hotel"), "Hotel")
    assert (after["Concrete"].quantity, after["Concrete"].finish) == (1000, 20)
    assert (after["Rebar"].quantity, after["Rebar"].start, after["Rebar"].finish) == (240, 2, 10)
    assert {row.activity for row in after.values()} == {"Hotel frame", "Hotel facade"}


def test_quantities_follow_an_outline_and_an_edited_rate():
    site = revised(block(), outline=rectangle(15, 15, 45, 25))
    assert work(site)["Concrete"].quantity == 480
    frame = table_frame(site, "materials")
    frame.loc[0, "Assumed in-situ rate"] = 0.5
    site = apply_frame(site, "materials", frame)[0]
    assert work(site)["Concrete"].quantity == 750
    assert "Concrete at 0.5 m3 per m² of floor area, 6 min to load and land" in assumed(
        Project(site)
    )


def test_work_that_was_typed_in_is_not_counted_twice():
    site = EXAMPLES["two-towers"]().site
    described = revised(apply_site(site, with_typical_rates(site))[0], "Podium", storeys=2)
    assert described.programme == site.programme
    assert described.storage_capacity("Front bay", "Floor planks") == 150
    assert (described.locations, described.crane_types) == (site.locations, site.crane_types)


def test_typical_rates_are_put_in_a_materials_own_unit():
    site = with_typical_rates(replace(one_crane(), materials=(Material("concrete", 1, 1),)))
    assert site.materials[0].in_situ_rate == pytest.approx(0.32 * 2.4)
    assert site.materials[0].loading == 1


def test_a_scenario_can_add_storeys():
    taller = Scenario("More", cell_changes=(CellChange("features", ("Block",), "storeys", 6),))
    assert work(taller.apply(block()))["Concrete"].quantity == 1152


def test_an_endless_building_is_refused_by_name():
    with pytest.raises(InputError, match=r"Block frame ends in week 2,000.*Floor cycle"):
        revised(block(), storeys=200, floor_cycle=10)
