"""The control API and the console, over HTTP."""
