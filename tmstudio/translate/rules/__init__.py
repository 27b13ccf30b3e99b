"""Drafts by sentence rules, whose variables are filled by partial rules."""
