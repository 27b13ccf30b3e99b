"""Predicting which words translate which."""
