# Greedy is truthful with verification, yet no payments could make it so without: with δ = 0.1,
# `bluffbox graph paper/proposition-3` finds a cycle of weight −0.79.
version: 1
name: proposition-3
description: a negative cycle, so no payments make greedy truthful
goods: [a, b]
knowledge: known
bidders:
  - name: bidder-1
    types:
      # The paper has 0 for b and still awards it. Greedy drops zero bids, so b is worth a little.
      - [{goods: [a], value: 0.9}, {goods: [b], value: 0.01}]
      - [{goods: [a], value: 1.1}, {goods: [b], value: 1}]
      - [{goods: [a], value: 0.9}, {goods: [b], value: 0.8}]
  - name: bidder-2
    bids: [{goods: [a], value: 1}]
