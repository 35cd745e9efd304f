"""Monitoring plans, instruments, periods, uploads, findings and audits."""
