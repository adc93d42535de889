"""Searches, fitting and typed formulas. Nothing in this layer draws or displays.

To read it, start with golden.py, then steps.py, driver.py and interval.py.
"""
