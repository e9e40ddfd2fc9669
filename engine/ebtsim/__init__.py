"""ebtsim plays the MSSL in Singapore's Electronic Business Transaction system."""
