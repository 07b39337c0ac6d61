# Greedy's guarantee min(m, d+1) is tight; here d = 2. Its first award blocks two rivals and the
# winner's own second choice: see `bluffbox compare paper/theorem-8 --mechanism greedy`.
version: 1
name: theorem-8
description: greedy gets 1.01 where 3 is possible
goods: [a, b, c]
bidders:
  - name: bidder-1
    bids: [{goods: [a, b], value: 1.01}, {goods: [c], value: 1}]
  - name: bidder-2
    bids: [{goods: [a], value: 1}]
  - name: bidder-3
    bids: [{goods: [b], value: 1}]
expect:
  welfare: 1.01
