"""Small things that many tests share."""

from pathlib import Path

import pytest

from . import reference_data

ROOT = Path(__file__).parent.parent
LESSONS = sorted((ROOT / "notebooks").glob("*.ipynb"))

# A warning would appear in a student's notebook. Python hides the libraries' own notices of deprecation.
no_warnings = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning", "ignore::DeprecationWarning")


class Counting:
    """A function that records where it is called."""

    def __init__(self, f):
        self.f, self.calls = f, []

    def __call__(self, *x):
        self.calls.append(x[0] if len(x) == 1 else x)
        return self.f(*x)


def says(result, *words):
    """Whether the result has a warning that holds one of the words."""
    return any(word in warning for warning in result.warnings for word in words)


def published(problems, name):
    """Parameters for a test over published problems, or one skipped case if the data are not here."""
    skipped = pytest.param(None, marks=pytest.mark.skip(reason=reference_data.MISSING))
    return [pytest.param(problem, id=name(problem)) for problem in problems] or [skipped]
