"""What the `send`, `expect`, `check` and `act` steps of a scenario do."""
