# The family of Theorem 13 with the golden ratio for both goods, against rules that need only be
# truthful on average: `bluffbox bound paper/theorem-14 --class expectation`.
version: 1
name: theorem-14
description: no rule that is truthful in expectation beats the ratio 1.090170
goods: [a, b]
knowledge: known
bidders:
  - name: bidder-1
    types:
      - [{goods: [a, b], value: 1.618033988749895}, {goods: [b], value: 0}]
      - [{goods: [a, b], value: 1.618033988749895}, {goods: [b], value: 1}]
  - name: bidder-2
    bids: [{goods: [a], value: 1}]
