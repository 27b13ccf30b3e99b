"""Quality checks of a translation, one module per family."""
