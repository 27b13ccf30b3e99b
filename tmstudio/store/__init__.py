"""The memory file and the cache beside it. All SQL lives here."""
