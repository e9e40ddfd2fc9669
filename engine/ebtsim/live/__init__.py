"""A participant's running system: its connection, its hooks, its prompts, and the verdicts on what it sends."""
