# The proof's main market for m = 4 and δ = 0.01, as `bluffbox generate theorem-16` makes it. A rule
# that takes bidders one at a time must give the first everything, or she would hide her single good.
# `bluffbox priority theorem-16` also tries the proof's other markets, and that lie.
version: 1
name: theorem-16
description: everybody values all four goods barely above one of her own
goods: [a, b, c, d]
knowledge: known
bidders:
  - name: bidder-1
    bids: [{goods: [a, b, c, d], value: 16.02}, {goods: [a], value: 16.01}]
  - name: bidder-2
    bids: [{goods: [a, b, c, d], value: 16.02}, {goods: [b], value: 16.01}]
  - name: bidder-3
    bids: [{goods: [a, b, c, d], value: 16.02}, {goods: [c], value: 16.01}]
  - name: bidder-4
    bids: [{goods: [a, b, c, d], value: 16.02}, {goods: [d], value: 16.01}]
