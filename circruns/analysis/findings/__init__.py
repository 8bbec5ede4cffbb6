"""The conclusions of a study, each drawn once. Whatever shows a result only words or draws them."""
