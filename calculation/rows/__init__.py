"""From the rows of uploaded files to one series of readings for each channel."""
