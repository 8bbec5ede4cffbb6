"""Entering data, and correcting how they are read."""
