"""Each student's numbers for the fitting homework."""

import math
import random
from typing import Any


def numbers(dice: random.Random) -> dict[str, Any]:
    """The readings span several cooling times, so that all three parameters are well determined."""
    slope = dice.uniform(1.5, 6)
    room, excess, rate = dice.uniform(15, 25), dice.uniform(50, 70), dice.uniform(0.05, 0.15)
    minutes = list(range(0, 60, 4))
    return {
        **{f"y{x}": round(slope * x + dice.choice([-1, 1]) * dice.uniform(0.4, 1.5), 2) for x in (1, 2, 3)},
        "sigma3": round(dice.uniform(1.5, 3), 1),
        "minutes": minutes,
        "degrees": [round(room + excess * math.exp(-rate * t) + dice.uniform(-0.85, 0.85), 1) for t in minutes],
        "milliseconds": round(dice.uniform(2, 9), 2),
        "shrink": dice.choice([60, 100, 150, 250, 400]),
    }
