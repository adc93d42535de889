"""Each student's numbers for the comparison and cyclic search homework."""

import random


def numbers(dice: random.Random) -> dict[str, float]:
    """B^2 is well below 4A, so the bowl has one minimum; and the start is off the floor of its valley."""
    return {
        "A": round(dice.uniform(2, 4), 2),
        "B": round(dice.uniform(1.2, 2.4), 2),
        "u": round(dice.uniform(1, 5), 1),
        "v": round(dice.uniform(2, 7), 1),
        "e0": round(dice.uniform(0.3, 0.5), 3),
        "e1": round(dice.uniform(0.07, 0.12), 4),
        "e2": round(dice.uniform(0.002, 0.009), 5),
        "slow": round(dice.uniform(0.6, 0.9), 3),
        "fast": round(dice.uniform(0.2, 0.45), 3),
    }
