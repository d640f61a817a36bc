"""The roots of a `System`: guess them, enclose them in discs, then count them independently.

`family` turns the system into characteristic functions (``function/``). `search` runs the three
steps (``guesses/``, ``discs/``, ``counts/``) on one of them, and `rightmost` joins the results.
`leaders` does the same for many functions at once, in floating point.
"""
