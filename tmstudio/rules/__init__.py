"""Rules and word pairs that a memory learns from its examples."""
