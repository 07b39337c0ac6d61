# Each good costs 2. Algorithm 1 gives her the most valuable set that she can afford, {a, b}. The
# textbook oracle (examples/surplus-oracle.mjs) prefers {a}, whose surplus is 6 to 5, so she hides it.
version: 1
name: demand-oracle
description: asked for value, not surplus, a bidder has nothing to hide
goods: [a, b]
mechanism: price-update
bidders:
  - name: bidder-1
    bids: [{goods: [a], value: 8}, {goods: [a, b], value: 9}]
expect:
  awards: {bidder-1: [a, b]}
