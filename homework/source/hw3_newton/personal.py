"""Each student's numbers for the Newton and secant homework."""

import random


def numbers(dice: random.Random) -> dict[str, float]:
    """Both starts are right of the minimum, where the curvature is positive and both methods converge."""
    p = round(dice.uniform(3, 25), 2)
    x0 = round(p ** (1 / 3) + dice.uniform(0.8, 2), 2)
    return {
        "p": p,
        "x0": x0,
        "x1": round(x0 - dice.uniform(0.2, 0.5), 2),
        "m": round(dice.uniform(2, 9), 2),
        "s": round(dice.uniform(2, 12), 2),
        "K": round(dice.uniform(0.15, 0.6), 3),
    }
