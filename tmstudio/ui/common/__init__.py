"""What the panes share: colours, text, threads, commands and the open memory."""
