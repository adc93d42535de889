"""Each student's numbers for the Fibonacci homework."""

import random

import odsm


def numbers(dice: random.Random) -> dict[str, float]:
    """Draw until no comparison, and no choice of N, is so close that rounding by hand could reverse it."""
    while True:
        p, a, b = round(dice.uniform(5, 17), 2), round(dice.uniform(0.2, 2), 2), round(dice.uniform(9.5, 14), 2)
        eps, tol = dice.choice([0.04, 0.05, 0.08, 0.1]), round(dice.uniform(0.03, 0.2), 3)
        f = f"x^2 - {p}x"
        clear = all(abs(step.fc - step.fd) > 0.02 for step in odsm.fibonacci(f, a, b, n=4, eps=eps).steps)
        if clear and len({odsm.fibonacci(f, a, b, tol=tol * nudge, eps=eps).nit for nudge in (0.99, 1.01)}) == 1:
            break
    return {
        "p": p,
        "a": a,
        "b": b,
        "eps": eps,
        "tol": tol,
        "start": round(dice.uniform(10, 60), 2),
        "gap": round(dice.uniform(0.5, 3), 2),
        "planned": dice.randint(5, 8),
    }
