"""The pages, one script each. `dashboard/app.py` lists them."""
