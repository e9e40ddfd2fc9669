"""The scenario file format and its runner."""
