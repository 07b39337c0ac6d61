# No bidder can gain alone against greedy, and no group can all gain. But north wins leeds whatever
# she does, so it costs her nothing to ask for york as well, at no more than leeds is worth to her.
# That shuts east out, and leaves hull to her friend. Nobody overstates, so nobody is caught.
version: 1
name: cartel
description: a favour that costs nothing, and that no verifier can see
goods: [leeds, york, hull]
rounds: 8
bidders:
  - name: north
    bids: [{goods: [leeds], value: 3}]
    strategy: cartel
  - name: east
    bids: [{goods: [york, hull], value: 2}]
  - name: south
    bids: [{goods: [hull], value: 1}]
    strategy: cartel
expect:
  caught: []
  awards: {north: [leeds, york], east: null, south: [hull]}
  lyingPaid: {north: false, south: true}
