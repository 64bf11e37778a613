"""A dear plan is made cheaper, from the sidebar and from the changes on offer."""

from tests.diagnosis.test_offers import two_spots


def test_ask_for_cranes_and_take_up_a_priced_change(user, expect, workbook):
    user.upload(workbook(two_spots(currency="$")))
    advice = user.part("advice")
    expect(advice).to_contain_text("The delay penalty is 19% of the cost")
    user.choose("Cranes", "2")
    expect(user.figure("Cranes", user.part("card_what_if"))).to_have_text("2")
    user.wait_for_solves()
    user.click("Reset")
    expect(advice).to_contain_text("wages pro rata: saves $545")
    expect(advice).not_to_contain_text("Pricing")
    user.click("Take it up")
    expect(user.main).to_contain_text("$2,080")
