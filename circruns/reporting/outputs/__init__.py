"""Whole outputs: the console’s text, JSON, and the command that repeats them."""
