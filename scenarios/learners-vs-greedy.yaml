# Two adaptive agents look for a lie against greedy, and there is none. The learner pays for her
# experiments and settles on what does no harm; the best-responder never leaves the truth.
version: 1
name: learners-vs-greedy
description: adaptive agents find nothing to gain against greedy
goods: [morning, evening, day, night]
verifier: {fine: 1, ban: 0}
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
  lyingPaid: {north: false, east: false}
  utility: {east: 1600}
