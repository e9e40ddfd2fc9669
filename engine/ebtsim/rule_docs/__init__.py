"""The rulebook as people read it: tables, date windows and diagrams, for the command line and the docs."""
