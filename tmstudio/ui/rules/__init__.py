"""The Rules tab: what the memory has learned, to search, trace, try and judge."""
