"""Figures for print: one journal column wide, and legible in greyscale."""
