"""Gain, phase and delay margins, from the response of a loop along the imaginary axis."""
