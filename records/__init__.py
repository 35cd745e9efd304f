"""Stored files, reading tables, the audit trail, jobs and backup."""
