# With nobody checking, a claim costs nothing. North doubles her 6 to beat south's 10, every round.
# `with-verification` is the same market with an inspector.
version: 1
name: without-verification
description: nobody checks, so the loudest bidder wins
goods: [cluster]
verifier: {mode: none}
rounds: 10
bidders:
  - name: north
    bids: [{goods: [cluster], value: 6}]
    strategy: {name: overbid, factor: 2}
  - name: south
    bids: [{goods: [cluster], value: 10}]
expect:
  caught: []
  lyingPaid: {north: true}
  utility: {north: 60, south: 0}
  welfare: 60
