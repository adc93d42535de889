"""One-dimensional searches against SciPy's, and the cost of importing."""

import math
import subprocess
import sys
from functools import partial

from scipy.optimize import minimize_scalar

import odsm
from tests import reference_data
from tests.benchmarks.timing import best_times, report

CHEAP = [
    (lambda x: x * x + 3 * x + 7, -3, 1, -1.5),
    (lambda x: math.exp(x) - 3 * x, 0, 4, math.log(3)),
    (lambda x: x + 400 / x, 1, 27, 20),
    (math.cos, 0.5, 6, math.pi),
]


def _race(name, problems):
    """Each problem is (f, a, b, x_min, tol). SciPy's golden needs a point that is lower than both ends."""
    totals = [0.0] * 4
    for f, a, b, x, tol in problems:
        first = odsm.golden(f, a, b, tol=tol)
        inner = next(p for step in first.steps for p in (step.c, step.d) if f(p) < min(f(a), f(b)))
        jobs = [
            partial(odsm.golden, f, a, b, tol=tol),
            partial(minimize_scalar, f, (a, inner, b), method="golden", tol=tol / (2 * abs(x))),
            partial(odsm.brent, f, a, b, tol=tol),
            partial(minimize_scalar, f, bounds=(a, b), method="bounded", options={"xatol": tol}),
        ]
        assert all(abs(job().x - x) <= tol for job in jobs)
        totals = [total + time for total, time in zip(totals, best_times(400, *jobs), strict=True)]
    report(f"SciPy's golden time / golden's, {name}", totals[1] / totals[0], at_least=1)
    report(f"SciPy's bounded time / brent's, {name}", totals[3] / totals[2], at_least=1.5)


def searches():
    _race("4 one-line functions", [(f, a, b, x, 1e-6 * (b - a)) for f, a, b, x in CHEAP])
    published = [
        (p["f"], p["a"] + nudge, p["b"] - nudge, p["x_min"], max(1e-6 * (p["b"] - p["a"]), 10 * p["x_resolution"]))
        for p in reference_data.univariate()
        if p["unimodal"] and p["x_min"] != 0  # SciPy's golden has only a relative rule, which cannot stop at 0
        for nudge in [1e-9]  # it also evaluates the ends, and some are poles
    ]
    if published:
        _race(f"{len(published)} published functions", published)
    else:
        print(f"  published functions skipped: {reference_data.MISSING}")


def imports():
    def start(module):
        return lambda: subprocess.run([sys.executable, "-c", f"import {module}"], check=True)

    ours, numpy = best_times(15, start("odsm"), start("numpy"))
    report("time to start Python and import odsm / the same for numpy", ours / numpy, at_most=1.5)
