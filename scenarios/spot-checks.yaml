# One winner in five is inspected. North's lie is worth 0.8 × 6 − 0.2 × 10 = 2.8 a round, and the
# truth nothing. `bluffbox audit spot-checks` finds what would stop her: a fine of 24, or
# inspecting 37.5% of winners.
version: 1
name: spot-checks
description: rare inspections and a small fine do not deter
goods: [cluster]
verifier: {inspect: 0.2, fine: 10, ban: 0}
rounds: 200
bidders:
  - name: north
    bids: [{goods: [cluster], value: 6}]
    strategy: {name: overbid, factor: 2}
  - name: south
    bids: [{goods: [cluster], value: 10}]
expect:
  caught: [north]
  lyingPaid: {north: true}
