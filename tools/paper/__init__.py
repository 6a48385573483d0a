"""Runs and draws the test problems of the paper."""
