"""Audits: the checklist, the sample of readings, the decision and its PDF."""
