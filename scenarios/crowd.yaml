# A generator stands in for the goods and bidders, and draws a new market for every round.
version: 1
name: crowd
description: forty generated bidders, a mix of strategies, a fresh market each round
verifier: {inspect: 0.5, fine: 10, ban: 3}
rounds: 100
generator:
  name: regions
  bidders: 40
  goods: 36
  maxBids: 3
  maxSetSize: 4
  fresh: true
  strategies: {overbid: 0.2, hide-sets: 0.1, prober: 0.1, learner: 0.1}
