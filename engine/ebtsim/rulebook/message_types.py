"""The message types that code names. rules/messages.yaml defines them, and all the others."""

TRANSFER = "Consumer Transfer"
MASS_TRANSFER = "Mass Consumer Transfer"
VERDICT = "Validation Acknowledgement"
NEW_DATE = "New Action Date Notice"
