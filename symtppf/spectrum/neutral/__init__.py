"""Where the chains of roots of a neutral equation go, and how high a search must look for them.

docs/neutral.md gives the arguments.
"""
