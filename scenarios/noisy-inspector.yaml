# Every winner is inspected, but the measure may be 20% off either way, and only 10% is tolerated.
# An honest claim fails when the measure is below 1/1.1 of the truth: 27% of the time. South claims
# a little less than her job is worth, and is never caught. With `--tolerance 0.25` nobody is.
version: 1
name: noisy-inspector
description: a noisy measure punishes the honest, and rewards modesty
goods: {gpu: 2}
verifier: {noise: 0.2, tolerance: 0.1, fine: 2, ban: 0}
rounds: 200
bidders:
  - name: north
    bids: [{goods: [gpu], value: 10}]
  - name: south
    bids: [{goods: [gpu], value: 10}]
    strategy: {name: underbid, factor: 0.85}
  - name: east
    bids: [{goods: [gpu], value: 4}]
expect:
  caught: [north]
  lyingPaid: {south: true}
  utility: {south: 2000}
