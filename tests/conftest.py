"""Settings that every test shares."""

import pytest
from hypothesis import settings

pytest.register_assert_rewrite("tests.rules.checks", "tests.diagnosis.checks")

# Seeded, and never timed: a busy machine must not fail a test.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
