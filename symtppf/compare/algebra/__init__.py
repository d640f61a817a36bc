"""Identities between matrices, delays and signals: proved for all of them, or refuted on one."""
