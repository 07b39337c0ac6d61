# The market of `without-verification`, with an inspector. North's lie wins once, is caught, and
# gains her nothing. From then on the cluster goes to south, who values it most.
version: 1
name: with-verification
description: the same market with one check, and the lie stops paying
goods: [cluster]
verifier: {mode: a-posteriori}
rounds: 10
bidders:
  - name: north
    bids: [{goods: [cluster], value: 6}]
    strategy: {name: overbid, factor: 2}
  - name: south
    bids: [{goods: [cluster], value: 10}]
expect:
  caught: [north]
  lyingPaid: {north: false}
  utility: {north: 0, south: 90}
  welfare: 90
