"""What the monitoring rules find in a period, with the tonnes at stake."""
