"""Aligning a document with its translation, and reviewing the result."""
