"""A module for each figure, which says what is drawn."""
