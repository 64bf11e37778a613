"""The dashboard's entry point: `streamlit run dashboard/app.py`."""

import sys
from pathlib import Path

# Streamlit puts this folder on the path, but a plain checkout needs the one above it.
if (root := str(Path(__file__).resolve().parent.parent)) not in sys.path:
    sys.path.insert(0, root)

from dashboard import frame

frame.show()
