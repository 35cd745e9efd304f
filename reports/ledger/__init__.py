"""Claimed, verified and issued tonnes, and whose they are."""
