"""Under a plan's figures: what makes it dear, and the priced changes that would help most."""

import streamlit as st

from dashboard import panels, progress
from dashboard.answers import Answer
from dashboard.meeting import Meeting
from dashboard.text import plain
from tcl_core.diagnosis.offers import Advice, Offer, advice_on
from tcl_core.presentation.formatting import counted

MOST_TOLD = 3  # findings in view; all are listed with the changes
TAKE_UP = "Keep this change as a scenario, and show its plan."


def show(meeting: Meeting, answer: Answer) -> None:
    """The changes for a proven plan are priced unasked, one after each drawing of the page."""
    with st.container(key="advice"):
        if (present := answer.current) is None:
            return
        advice = advice_on(present, meeting.priced)
        asked = answer.proven or st.session_state.get("pricing") == present.site.fingerprint
        if asked and advice.unpriced:
            meeting.price(advice.unpriced[0], present)
            progress.screen().awaits_prices = True
        if not advice.findings:
            return
        best = next((offer for offer in advice.offers if offer.pays), None)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            with st.container(gap=None, key="advice-lines"):
                st.markdown(plain(" ".join(advice.findings[:MOST_TOLD])))
                st.markdown(f":material/lightbulb: {_next_step(advice, best, asked)}")
            if best:
                _take_up(meeting, best, "best")
            if advice.unpriced and not asked:
                wish = {"pricing": present.site.fingerprint}
                st.button("Price the changes", on_click=st.session_state.update, args=(wish,))
            elif advice.offers:
                with st.popover("All changes", key="all_changes"), st.container(width=640):
                    _all_changes(meeting, advice)


def _next_step(advice: Advice, best: Offer | None, asked: bool) -> str:
    left = len(advice.unpriced) if asked else 0
    if best:
        return _told(best) + (f" :gray[Pricing {left} more…]" if left else "")
    if left:
        return "Pricing the changes that might help…"
    if advice.unpriced:
        return f"{counted(len(advice.unpriced), 'change')} might help."
    if not advice.offers:
        return "Other crane locations or types might help: add them under Site."
    return "None of the changes tried showed a saving worth having."


def _told(offer: Offer) -> str:
    return f"**{plain(offer.words)}**: {plain(offer.outcome)}."


def _all_changes(meeting: Meeting, advice: Advice) -> None:
    st.markdown(plain(" ".join(advice.findings)))
    for number, offer in enumerate(advice.offers):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            text = _told(offer)
            st.markdown(text if offer.helps else f":gray[{text}]", width="stretch")
            if offer.helps:
                _take_up(meeting, offer, str(number))
    st.caption(
        "Each is solved and audited by itself, so the savings do not add up. What it costs to "
        "bring a change about is not counted: its saving is the most that it is worth paying."
    )


def _take_up(meeting: Meeting, offer: Offer, key: str) -> None:
    st.button(
        "Take it up",
        help=TAKE_UP,
        key=f"take_up_{key}",
        on_click=panels.keep_and_show,
        args=(meeting, offer.scenario),
    )
