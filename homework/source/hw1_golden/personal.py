"""Each student's numbers for the golden section homework."""

import random

import odsm


def numbers(dice: random.Random) -> dict[str, float]:
    """Draw until no comparison is so close that rounding by hand could reverse it."""
    while True:
        K, a, b = round(dice.uniform(12, 70), 2), round(dice.uniform(0.5, 2.5), 2), round(dice.uniform(10, 16), 2)
        if all(abs(step.fc - step.fd) > 0.02 for step in odsm.golden(f"x + {K}/x", a, b, max_iter=3).steps):
            break
    left = round(dice.uniform(20, 80), 2)
    return {
        "K": K,
        "a": a,
        "b": b,
        "left": left,
        "survivor": round(left + dice.uniform(1, 6), 2),
        "runs": dice.randint(7, 12),
        "accuracy": round(dice.uniform(0.2, 0.9), 3),
    }
