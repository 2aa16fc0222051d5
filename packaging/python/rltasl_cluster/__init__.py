"""rltasl-cluster: one search tree on Dask. See docs/long-runs.md."""
