"""The relabelling engine: clusters, their strata, and any statistic on the same relabellings."""
