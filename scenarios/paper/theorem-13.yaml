# A truthful rule that gives the first type both goods must give them to the second too. With
# δ = 0.01, `bluffbox bound paper/theorem-13 --class universal` finds the best lottery over such rules.
version: 1
name: theorem-13
description: no universally truthful rule beats the ratio 1.248744
goods: [a, b]
knowledge: known
bidders:
  - name: bidder-1
    types:
      - [{goods: [a, b], value: 2}, {goods: [b], value: 0}]
      - [{goods: [a, b], value: 2}, {goods: [b], value: 1.99}]
  - name: bidder-2
    bids: [{goods: [a], value: 1}]
