"""The Translate tab: the document, its drafts, and how each was built."""
