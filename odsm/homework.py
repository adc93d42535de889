"""What homework notebooks call: a student's own numbers, and the marks of the hidden tests.

Each function that gives marks returns a number of points. As the last line of a test cell, that is
how nbgrader awards part marks.
"""

import contextlib
import io
import json
import random
import runpy
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from ._teaching.checks.answers import Function, agrees, parts, wrong_form
from ._teaching.checks.exercises import EXERCISES
from ._teaching.checks.feedback import UNANSWERED, Feedback, is_blank
from ._teaching.checks.runs import SLIPS, Case, Search

__all__ = ["configure", "given", "marks", "ready", "score"]


def given() -> SimpleNamespace:
    """The numbers of the student being graded; beside an assignment's source, those of a sample student."""
    if Path("given.json").exists():
        return SimpleNamespace(**json.loads(Path("given.json").read_text("utf-8")))
    if not Path("personal.py").exists():
        raise FileNotFoundError(
            "This is an instructor's notebook, away from its personal.py. Students get their own copy."
        )
    return SimpleNamespace(student="sample", **runpy.run_path("personal.py")["numbers"](random.Random(0)))


def ready(answer: Any, size: int = 1) -> Feedback:
    """Check that an answer is `size` numbers, and say nothing about whether they are right."""
    if is_blank(answer):
        return UNANSWERED
    form = wrong_form(answer, 0.0 if size == 1 else (0.0,) * size)
    return Feedback("ready", "Whether it is right is checked when it is graded.") if form is None else form


def marks(answer: Any, expected: Any, points: float, *, tol: float | Sequence[float] = 2e-3) -> float:
    """Share the points among the numbers of an answer that are within tol. There may be one tol for each."""
    wanted = parts(expected) or [expected]
    mine = parts(answer) or [answer]
    tols = parts(tol) or [tol] * len(wanted)
    if len(mine) != len(wanted):
        return 0.0
    return round(points * sum(map(agrees, mine, wanted, tols)) / len(wanted), 2)


def score(exercise: str, answer: Any, points: float, cases: Sequence[tuple[Any, ...]]) -> float:
    """Share the points among other cases of a code exercise. A slip that leaves the method sound earns half.

    For a search, a case is (formula, its minimum, the search's numbers); for a plain function, its arguments.
    """
    check = EXERCISES.get(exercise)
    checks: list[Function | Search]
    if isinstance(check, Search):
        checks = [replace(check, cases=[Case(*case)]) for case in cases]
    elif isinstance(check, Function):
        checks = [replace(check, cases=[case]) for case in cases]
    else:
        raise ValueError(f"{exercise!r} is not a code exercise. Use marks for numbers, or plain asserts.")
    with contextlib.redirect_stderr(io.StringIO()):  # nbgrader gives nothing for a cell that warns
        verdicts = [each(answer).verdict for each in checks]
    earned = sum(1 if verdict == "right" else 0.5 if verdict in SLIPS else 0 for verdict in verdicts)
    return round(points * earned / len(verdicts), 2)


def configure(config: Any) -> None:
    """Set nbgrader up for this course. A course's nbgrader_config.py calls this."""
    from nbconvert.preprocessors import CSSHTMLHeaderPreprocessor
    from nbgrader.preprocessors import GetGrades

    from ._teaching.feedback_page import FitForStudents

    config.CourseDirectory.ignore = [".ipynb_checkpoints", "__pycache__", "*.pyc", "feedback", "personal.py"]
    config.ClearSolutions.code_stub = {"python": "..."}
    config.ClearSolutions.text_stub = "Double-click here, and replace this line with your answer."
    config.OverwriteCells.add_missing_cells = True
    config.GenerateFeedback.preprocessors = [FitForStudents, GetGrades, CSSHTMLHeaderPreprocessor]
