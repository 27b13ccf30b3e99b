"""The engines. Each turns a sentence into drafts that carry their evidence."""
