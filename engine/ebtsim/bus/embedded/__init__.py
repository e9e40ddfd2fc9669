"""The STOMP server that is built into ebtsim, so that a test needs no broker."""
