"""Figures and tables, drawn from the steps that a search recorded."""
