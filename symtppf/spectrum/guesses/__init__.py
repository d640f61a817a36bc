"""Approximate roots in double precision. Nothing here is trusted."""
