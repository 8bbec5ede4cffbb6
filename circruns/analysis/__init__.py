"""From a dataset to results: the study's design, its doubts, one comparison and all pairs."""
