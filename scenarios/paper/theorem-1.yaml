# With known sets, truthful means k-monotone: if one type wins a set, a type that values it no less
# wins something at least as good. `bluffbox graph paper/theorem-1 --mechanism optimal` breaches it.
version: 1
name: theorem-1
description: known sets; optimal breaches k-monotonicity and greedy does not
goods: [a, b]
knowledge: known
bidders:
  - name: bidder-1
    types:
      - [{goods: [a], value: 4}, {goods: [b], value: 1}] # optimal gives her a
      - [{goods: [a], value: 5}, {goods: [b], value: 4}] # values a more, yet gets only b
      - [{goods: [a], value: 1}, {goods: [b], value: 3}]
  - name: bidder-2
    types:
      - [{goods: [a], value: 2}]
      - [{goods: [a], value: 7}]
