"""One-dimensional search methods: the package under the Jupyter course.

The names in `__all__` are the whole public interface. Modules whose names start with an underscore
are there to be read, and may be rearranged.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._numerics.bisection import bisection
from ._numerics.bracket import bracket
from ._numerics.brent import brent
from ._numerics.compare import compare
from ._numerics.cyclic import cyclic
from ._numerics.dichotomous import dichotomous
from ._numerics.fibonacci import fibonacci
from ._numerics.fibonacci_index import fibonacci_index
from ._numerics.formula import formula
from ._numerics.golden import golden
from ._numerics.minima import minima
from ._numerics.nested import nested
from ._numerics.nested.passes import Boundary
from ._numerics.newton import newton
from ._numerics.random_nesting import random_nesting
from ._numerics.result import Displayable as _Displayable
from ._numerics.result import Result, Status
from ._numerics.secant import secant
from ._numerics.slopes import slopes
from ._numerics.ternary import ternary

if TYPE_CHECKING:
    from . import draw
    from ._numerics.fit import fit
    from ._pictures.source import source
    from ._teaching.checks import check
    from ._teaching.explorers import explore

__all__ = [
    "Boundary",
    "Result",
    "Status",
    "bisection",
    "bracket",
    "brent",
    "check",
    "compare",
    "cyclic",
    "dichotomous",
    "draw",
    "explore",
    "fibonacci",
    "fibonacci_index",
    "fit",
    "formula",
    "golden",
    "minima",
    "nested",
    "newton",
    "random_nesting",
    "secant",
    "slopes",
    "source",
    "ternary",
]

_LOADED_ON_USE: dict[str, str] = {
    "check": "._teaching.checks",
    "draw": ".draw",
    "explore": "._teaching.explorers",
    "fit": "._numerics.fit",
    "source": "._pictures.source",
}
"""Names that need NumPy, matplotlib or ipywidgets, with their modules."""

_Displayable.views = lambda: import_module("._pictures.views", __name__)


def __getattr__(name: str) -> Any:
    if name not in _LOADED_ON_USE:
        raise AttributeError(f"module 'odsm' has no attribute {name!r}")
    module = import_module(_LOADED_ON_USE[name], __name__)
    return module if module.__name__ == f"odsm.{name}" else getattr(module, name)


def __dir__() -> list[str]:
    return __all__
