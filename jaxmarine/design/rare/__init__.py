"""Rare loads by importance sampling: short episodes of sea, drawn where the loads are, with exact weights."""
