"""Makes the data files that a market sends, and takes the EMC's prices (sections 3.5, 3.7, 3.8 and 9.3.4).

The files agree with one another because they all get two facts from `metering`: who had a consumer on a
day, and what its meters recorded. Neither is stored. The first is worked out from the consumer's history
of changes, and the second from the market's seed.
"""
