"""The translator's tools beside the drafts: glossary, concordance and checks."""
