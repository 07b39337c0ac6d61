# RandExp serves one rank of everybody's bids, and a bidder decides which of her bids has which
# rank. The truth gets her 2 or 1. Her lie gets 2 on either draw, and overstates nothing.
version: 1
name: theorem-10
description: a lie pays against RandExp as the paper writes it
goods: [a, b]
mechanism: rand-exp
rounds: 20
bidders:
  - name: bidder-1
    bids: [{goods: [a], value: 2}, {goods: [b], value: 1}]
    strategy: {name: scripted, declare: [[{goods: [a], value: 2}, {goods: [a, b], value: 2}]]}
expect:
  caught: []
  utility: {bidder-1: 40}
  lyingPaid: {bidder-1: true}
