# With unknown sets, truthful means k-set monotone: the set that one type wins counts for every type
# that wants a part of it. `bluffbox graph paper/theorem-2 --mechanism optimal` breaches it.
version: 1
name: theorem-2
description: unknown sets; optimal breaches k-set monotonicity and greedy does not
goods: [a, b, c]
bidders:
  - name: bidder-1
    types:
      - [{goods: [a, b], value: 4}] # optimal gives her a and b
      - [{goods: [a], value: 5}, {goods: [c], value: 4}] # a is worth more to her, yet she gets c
      - [{goods: [b, c], value: 3}]
  - name: bidder-2
    types:
      - [{goods: [a], value: 2}]
      - [{goods: [a, c], value: 6}, {goods: [b], value: 1}]
