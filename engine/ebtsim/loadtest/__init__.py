"""Seeded traffic at a market, and a retailer's exit at a participant's own system."""
