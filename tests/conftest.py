"""Settings that every test shares."""

import atexit
import os
import shutil
import tempfile

import pytest
from hypothesis import settings

pytest.register_assert_rewrite("tests.rules.checks", "tests.diagnosis.checks")

# No test, and no program that a test starts, may touch the user's own saved jobs.
os.environ["CRANE_LAYOUT_DATA"] = tempfile.mkdtemp(prefix="crane-layout-")
atexit.register(shutil.rmtree, os.environ["CRANE_LAYOUT_DATA"], ignore_errors=True)

# Seeded, and never timed: a busy machine must not fail a test.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
