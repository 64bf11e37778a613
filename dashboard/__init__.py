"""The Streamlit dashboard. It shows what `tcl_core` finds, and computes no figure of its own."""
