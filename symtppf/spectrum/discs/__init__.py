"""Discs that hold a known number of roots."""
