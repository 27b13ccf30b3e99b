"""The corpus pane: every example of the memory."""
