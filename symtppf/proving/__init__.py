"""Proposes certificates, which `symtppf.verify` then judges. Nothing here needs to be trusted."""
