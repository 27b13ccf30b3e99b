"""The rule language: trees, rules that rewrite them, and how rules are read and run."""
