"""Equations written once as formulas, and the graph of figures that applying them builds."""
