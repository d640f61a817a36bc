"""Comparing a formula that a user wrote, as text or LaTeX, with the derived one."""
