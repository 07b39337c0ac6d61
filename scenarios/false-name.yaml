# Prices open at 2.67 a good. South values leeds and york together at 5, which is below their price
# of 5.33, so the truth wins her only one of them. Under two names she wins both, and each name
# declares just what its own good is worth to her.
version: 1
name: false-name
description: one bidder, two names, and a bundle that was too dear for one
goods: [leeds, york, hull]
mechanism: price-update
rounds: 8
bidders:
  - name: north
    bids: [{goods: [hull], value: 16}]
  - name: south
    bids: [{goods: [leeds, york], value: 5}, {goods: [leeds], value: 3}, {goods: [york], value: 3}]
    strategy: false-name
  - name: south-east
    aliasOf: south
expect:
  caught: []
  utility: {south: 38}
  lyingPaid: {south: true}
