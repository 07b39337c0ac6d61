# For single-minded bidders, a rule that money can make truthful is truthful with verification too.
# `bluffbox graph paper/proposition-2` finds no negative edge, and prints the payments.
version: 1
name: proposition-2
description: single-minded bidders, for whom verification does what money does
goods: [a, b, c]
mechanism: greedy-sqrt
bidders:
  - name: bidder-1
    types:
      - [{goods: [a], value: 2}]
      - [{goods: [a], value: 5}]
      - [{goods: [a, b], value: 5}]
      - [{goods: [a, b], value: 8}]
  - name: bidder-2
    types:
      - [{goods: [a], value: 4}]
      - [{goods: [b, c], value: 4}]
      - [{goods: [a, b, c], value: 9}]
