"""Recursive division as a search: every way to divide a sentence is weighed in one chart."""
