# Theorem 15 with two bids each, for m = 4 and δ = 0.01, as `bluffbox generate corollary-1` makes it.
# `bluffbox priority corollary-1` also tries the proof's other markets, and its lie.
version: 1
name: corollary-1
description: everybody values all four goods at 1.01, or one of her own at 1
goods: [a, b, c, d]
knowledge: known
bidders:
  - name: bidder-1
    bids: [{goods: [a, b, c, d], value: 1.01}, {goods: [a], value: 1}]
  - name: bidder-2
    bids: [{goods: [a, b, c, d], value: 1.01}, {goods: [b], value: 1}]
  - name: bidder-3
    bids: [{goods: [a, b, c, d], value: 1.01}, {goods: [c], value: 1}]
  - name: bidder-4
    bids: [{goods: [a, b, c, d], value: 1.01}, {goods: [d], value: 1}]
