"""The parts of test_draws.py: what it draws, how it enumerates, and what it checks."""

import package  # noqa: F401
