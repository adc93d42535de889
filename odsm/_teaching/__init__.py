"""Explorers and exercise checks."""
