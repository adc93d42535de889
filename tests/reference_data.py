"""Published test problems, read from the folder named by the ODSM_DATA environment variable."""

import json
import math
import os
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

FOLDER = Path(os.environ["ODSM_DATA"]) if os.environ.get("ODSM_DATA") else None
MISSING = "set ODSM_DATA to the folder that holds univariate.json and nist/"


def univariate():
    """The one-dimensional functions, each with its callable under "f"."""
    problems = json.loads((FOLDER / "univariate.json").read_text("utf-8")) if FOLDER else []
    return [problem | {"f": eval(f"lambda x: {problem['expr']}", dict(vars(math)))} for problem in problems]


@dataclass
class Nist:
    name: str
    model: str
    ranges: dict
    x: dict
    y: np.ndarray
    starts: dict
    certified: dict
    stderr: dict


def nist():
    """NIST's certified nonlinear regression problems."""
    listing = json.loads((FOLDER / "nist" / "problems.json").read_text("utf-8")) if FOLDER else []
    return [_read(entry) for entry in listing]


def _read(entry):
    lines = (FOLDER / "nist" / f"{entry['name']}.dat").read_text("utf-8").splitlines()
    rows = {line.split()[0]: list(map(float, line.split()[2:])) for line in lines if re.match(r"\s*b\d+ =", line)}
    y, *predictors = np.loadtxt(lines[60:]).T
    return Nist(
        name=entry["name"],
        model=entry["model"],
        ranges=entry["ranges"],
        x=dict(zip(lines[59].split()[2:], predictors, strict=True)),
        y=np.log(y) if "log(y)" in entry["note"] else y,
        starts={name: row[:2] for name, row in rows.items()},
        certified={name: row[2] for name, row in rows.items()},
        stderr={name: row[3] for name, row in rows.items()},
    )


def digits(found, certified):
    """The number of correct digits in the worst of the values, between 0 and 11."""
    errors = [abs(found[name] / value - 1) for name, value in certified.items()]
    return min(-math.log10(min(max(error, 1e-11), 1)) if error == error else 0.0 for error in errors) + 0.0
