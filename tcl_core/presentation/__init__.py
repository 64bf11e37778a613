"""Results as plain words and tables, shared by the dashboard, the command line and the exports.

Everything returned is plain text that may hold users' names: whoever shows it escapes it.
"""
