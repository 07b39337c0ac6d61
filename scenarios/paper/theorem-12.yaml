# When both would settle for b, the one who gets it could hide b and claim a. With δ = 0.01,
# `bluffbox bound paper/theorem-12` gives 2.01 / 1.01, which tends to 2 as δ shrinks.
version: 1
name: theorem-12
description: no deterministic truthful rule beats the ratio 1.990099
goods: [a, b]
knowledge: known
bidders:
  - name: bidder-1
    types:
      - [{goods: [a], value: 1.01}, {goods: [b], value: 1}]
      - [{goods: [a], value: 1.01}, {goods: [b], value: 0}]
  - name: bidder-2
    types:
      - [{goods: [a], value: 1.01}, {goods: [b], value: 1}]
      - [{goods: [a], value: 1.01}, {goods: [b], value: 0}]
