# For teaching: `bluffbox watch lecture --play north`. Nobody is banned, so a class can try one lie
# after another. Press m to reach `optimal`, where hiding hull pays, or v to switch the verifier off.
version: 1
name: lecture
description: a small market with no ban, for trying lies with --play north
goods: [leeds, york, hull]
verifier: {mode: a-posteriori, fine: 2, ban: 0}
rounds: 100
bidders:
  - name: north
    bids: [{goods: [leeds, york], value: 11}, {goods: [hull], value: 6}]
  - name: south
    bids: [{goods: [york], value: 9}]
  - name: east
    bids: [{goods: [york, hull], value: 12}]
  - name: west
    bids: [{goods: [hull], value: 3}]
