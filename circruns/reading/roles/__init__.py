"""Which column is what. Start at `assigning.assign_roles`."""
