"""Searches over the parameters of a system.

A `scan` samples the abscissa, and the roots' velocities show where more samples are needed. A
crossing or a minimum is then solved from its own equation, and the root finder confirms it.
"""
