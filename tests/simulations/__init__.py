"""The simulations behind the tables of the method pages.

Run one as `python -m tests.simulations.coverage`. Most take the number of studies as an argument.
"""
