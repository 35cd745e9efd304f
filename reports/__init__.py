"""Frozen calculations, the PDF, workbook and pack, sign-off, verification and issuance."""
