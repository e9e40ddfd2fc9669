"""`ebtsim load`: sends seeded traffic to a market, or plays a retailer's exit at a participant's system."""
