"""A synthetic programme, built through the functions that the pages call."""
