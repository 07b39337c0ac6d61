# The market of `learners-vs-greedy` with the verifier off. Both agents learn to overbid.
version: 1
name: learners-unchecked
description: with the verifier off, adaptive agents learn to overbid
goods: [morning, evening, day, night]
verifier: {mode: none}
rounds: 400
bidders:
  - name: north
    bids: [{goods: [morning], value: 7}, {goods: [evening], value: 4}]
    strategy: learner
  - name: south
    bids: [{goods: [morning], value: 8}]
  - name: east
    bids: [{goods: [day], value: 7}, {goods: [night], value: 4}]
    strategy: best-response
  - name: west
    bids: [{goods: [day], value: 8}]
expect:
  lyingPaid: {north: true, east: true}
  utility: {east: 2797} # 4 + 399 × 7
