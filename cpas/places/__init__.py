"""Positions on the earth: reading them, checking them and measuring between them. No Django."""
