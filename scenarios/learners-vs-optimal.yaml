# Told the truth, `optimal` gives north and east their second choices, since 4 + 8 beats 10. Both
# find out that playing those down pays: the best-responder in round 2, the learner by trial.
version: 1
name: learners-vs-optimal
description: adaptive agents learn to profit against optimal
goods: [morning, evening, day, night]
mechanism: optimal
verifier: {fine: 1, ban: 0}
rounds: 400
bidders:
  - name: north
    bids: [{goods: [morning], value: 10}, {goods: [evening], value: 4}]
    strategy: learner
  - name: south
    bids: [{goods: [morning], value: 8}]
  - name: east
    bids: [{goods: [day], value: 10}, {goods: [night], value: 4}]
    strategy: best-response
  - name: west
    bids: [{goods: [day], value: 8}]
expect:
  lyingPaid: {north: true, east: true}
  utility: {east: 3994} # 4 + 399 × 10
