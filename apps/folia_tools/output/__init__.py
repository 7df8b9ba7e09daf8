"""Readers of what runs and campaigns write."""
