"""The consolidated report over chosen CPAs."""
