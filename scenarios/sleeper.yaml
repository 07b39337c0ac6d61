# The inspector can check one of the two winners, and goes for past offenders. North overbids from
# the start, is caught, and draws every check after that. South keeps her record clean for five rounds,
# and then takes west's place unseen. With `--target random` she is caught half of the time.
version: 1
name: sleeper
description: a clean record hides a cheat from a rationed inspector
goods: {gpu: 2}
verifier: {checks: 1, target: offenders, fine: 5, ban: 0}
rounds: 30
bidders:
  - name: north
    bids: [{goods: [gpu], value: 8}]
    strategy: overbid
  - name: south
    bids: [{goods: [gpu], value: 4}]
    strategy: {name: sleeper, wait: 5}
  - name: west
    bids: [{goods: [gpu], value: 6}]
expect:
  caught: [north]
  lyingPaid: {south: true, north: false}
  utility: {south: 100}
