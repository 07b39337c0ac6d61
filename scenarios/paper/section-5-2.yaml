# Section 5.2 at x = m − ½, as `bluffbox generate section-5-2` makes it. With the truth, four small
# bids beat her large one, 4 to 3.5, and she gets 1. She hides her own small bid, and gets 3.5.
version: 1
name: section-5-2
description: best-of-two is gamed by hiding a small bid
goods: [a, b, c, d]
mechanism: best-of-two
knowledge: known
bidders:
  - name: bidder-1
    bids: [{goods: [a, b, c, d], value: 3.5}, {goods: [a], value: 1}]
    strategy: {name: scripted, declare: [[{goods: [a, b, c, d], value: 3.5}]]}
  - name: bidder-2
    bids: [{goods: [b], value: 1}]
  - name: bidder-3
    bids: [{goods: [c], value: 1}]
  - name: bidder-4
    bids: [{goods: [d], value: 1}]
