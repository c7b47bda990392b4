"""From the model to responses: the pipe on its bed, its load history and its modes. Nothing here knows of checks."""
