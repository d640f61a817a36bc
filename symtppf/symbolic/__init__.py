"""Closed forms of e^(At), B, W, P and the gains, and their enclosures where there is none."""
