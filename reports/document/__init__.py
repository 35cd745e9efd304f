"""The monitoring report as a PDF."""
