# The guarantees of the price mechanisms are so loose that on a small market any rule meets them.
# Here they bind: a rule that serves one bidder, even the highest, falls short of each.
version: 1
name: crowded-market
description: the large random market on which the price mechanisms' guarantees are checked
generator: {name: uniform, bidders: 2000, goods: 2, supply: 700, maxBids: 1, maxSetSize: 1}
seed: 1
