# The proof's main market for d = 4 and δ = 0.01, as `bluffbox generate theorem-15` makes it. A rule
# that takes bids one at a time and accepts a bid on everything gets 1.01 where 4 is possible.
# `bluffbox priority theorem-15` also tries the proof's other markets, and its lie.
version: 1
name: theorem-15
description: everybody values all four goods at 1.01, and each smaller set at 1
goods: [a, b, c, d]
knowledge: known
bidders:
  - name: bidder-1
    bids:
      - {goods: [a, b, c, d], value: 1.01}
      - {goods: [a], value: 1}
      - {goods: [b], value: 1}
      - {goods: [a, b], value: 1}
      - {goods: [c], value: 1}
      - {goods: [a, c], value: 1}
      - {goods: [b, c], value: 1}
      - {goods: [a, b, c], value: 1}
      - {goods: [d], value: 1}
      - {goods: [a, d], value: 1}
      - {goods: [b, d], value: 1}
      - {goods: [a, b, d], value: 1}
      - {goods: [c, d], value: 1}
      - {goods: [a, c, d], value: 1}
      - {goods: [b, c, d], value: 1}
  - name: bidder-2
    bids:
      - {goods: [a, b, c, d], value: 1.01}
      - {goods: [a], value: 1}
      - {goods: [b], value: 1}
      - {goods: [a, b], value: 1}
      - {goods: [c], value: 1}
      - {goods: [a, c], value: 1}
      - {goods: [b, c], value: 1}
      - {goods: [a, b, c], value: 1}
      - {goods: [d], value: 1}
      - {goods: [a, d], value: 1}
      - {goods: [b, d], value: 1}
      - {goods: [a, b, d], value: 1}
      - {goods: [c, d], value: 1}
      - {goods: [a, c, d], value: 1}
      - {goods: [b, c, d], value: 1}
  - name: bidder-3
    bids:
      - {goods: [a, b, c, d], value: 1.01}
      - {goods: [a], value: 1}
      - {goods: [b], value: 1}
      - {goods: [a, b], value: 1}
      - {goods: [c], value: 1}
      - {goods: [a, c], value: 1}
      - {goods: [b, c], value: 1}
      - {goods: [a, b, c], value: 1}
      - {goods: [d], value: 1}
      - {goods: [a, d], value: 1}
      - {goods: [b, d], value: 1}
      - {goods: [a, b, d], value: 1}
      - {goods: [c, d], value: 1}
      - {goods: [a, c, d], value: 1}
      - {goods: [b, c, d], value: 1}
  - name: bidder-4
    bids:
      - {goods: [a, b, c, d], value: 1.01}
      - {goods: [a], value: 1}
      - {goods: [b], value: 1}
      - {goods: [a, b], value: 1}
      - {goods: [c], value: 1}
      - {goods: [a, c], value: 1}
      - {goods: [b, c], value: 1}
      - {goods: [a, b, c], value: 1}
      - {goods: [d], value: 1}
      - {goods: [a, d], value: 1}
      - {goods: [b, d], value: 1}
      - {goods: [a, b, d], value: 1}
      - {goods: [c, d], value: 1}
      - {goods: [a, c, d], value: 1}
      - {goods: [b, c, d], value: 1}
