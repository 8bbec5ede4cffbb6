"""Columns to places on the circle, their groups and their counts."""
