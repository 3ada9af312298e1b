"""Many variants of one model, on local processes or a cluster."""
