"""How a test does less in the everyday run, and everything under `--all`."""

import pytest
from hypothesis import settings


def slow(*values, **options):
    """One set of a test's parameters that runs only under `--all`."""
    return pytest.param(*values, marks=pytest.mark.slow, **options)


def slow_except(cases, *everyday):
    """The cases as parameters of a test. Those not named here run only under `--all`."""
    cases = list(cases)
    assert all(case in cases for case in everyday), everyday
    return [
        case if case in everyday else slow(*case) if isinstance(case, tuple) else slow(case)
        for case in cases
    ]


def examples(count, **options):
    """Hypothesis's settings for `count` examples under `--all`, and a fifth of them otherwise."""
    # conftest.py loads a profile with 100 or 20 examples.
    return settings(max_examples=count * settings().max_examples // 100, **options)
