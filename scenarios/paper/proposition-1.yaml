# A rule is truthful with verification if and only if no edge that the verifier leaves is negative.
# Try `bluffbox graph paper/proposition-1`, and again with `--mechanism optimal`.
version: 1
name: proposition-1
description: a negative edge is a lie that pays; greedy has none, optimal has some
goods: [a, b]
bidders:
  - name: bidder-1
    types:
      - [{goods: [a], value: 5}, {goods: [b], value: 4}]
      - [{goods: [a], value: 5}] # the first type, with her second choice hidden
      - [{goods: [a], value: 2}, {goods: [b], value: 1}]
  - name: bidder-2
    types:
      - [{goods: [a], value: 3}]
      - [{goods: [a], value: 6}, {goods: [b], value: 2}]
