"""What surveys add to a case: the fit to a measured pipe, and the change of its spans over the years."""
