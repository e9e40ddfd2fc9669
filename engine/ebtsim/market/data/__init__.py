"""The data files that a market sends and takes (sections 3.5, 3.7, 3.8 and 9.3.4).

Everything here reconciles because everything asks `metering` the same two questions: how a consumer
stood on a day, and what its meter recorded. Neither answer is stored. The first comes from the spells
that each change to a consumer leaves behind, and the second from the seed.
"""
