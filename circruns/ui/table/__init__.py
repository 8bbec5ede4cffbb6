"""The pieces of the Table page."""
