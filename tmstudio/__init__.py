"""An offline translation memory that knows which words translate which."""
