"""Scenarios: the file format, the runner, certification and reports."""
