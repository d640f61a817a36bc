"""Periodic systems, in doubles: Floquet exponents, the periodic gains, and searches on them.

Everything here is estimated, by comparing discretisations. Nothing is proved.
"""
