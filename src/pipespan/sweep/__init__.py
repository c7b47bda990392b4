"""`pipespan sweep`: one case run with many values of its keys."""
