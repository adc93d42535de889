"""Timing that survives a busy machine: rivals take turns, and each one's best round counts."""

import time


def best_times(rounds, *jobs):
    """The shortest time of each job, in seconds."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for k, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[k] = min(best[k], time.perf_counter() - start)
    return best


def report(what, value, at_least=None, at_most=None):
    """Print one figure, and whether it meets its target."""
    target = ""
    if at_least is not None:
        target = f"target at least {at_least:.3g}: {'met' if value >= at_least else 'MISSED'}"
    if at_most is not None:
        target = f"target at most {at_most:.3g}: {'met' if value <= at_most else 'MISSED'}"
    print(f"  {what:<66} {value:8.3g}  {target}", flush=True)
