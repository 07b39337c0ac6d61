# The default verifier looks only at the set that a bidder wins. North overstates york, which south
# is sure to take, so she is never caught; but greedy gives her nothing for it either.
# With `--verifier strong` every declared value is checked, and she is expelled in round 1.
version: 1
name: decoy
description: an overstatement that is never checked, and never helps
goods: [leeds, york]
rounds: 5
bidders:
  - name: north
    bids: [{goods: [leeds], value: 6}, {goods: [york], value: 2}]
    strategy: decoy
  - name: south
    bids: [{goods: [york], value: 10}]
expect:
  caught: []
  awards: {north: [leeds], south: [york]}
  lyingPaid: {north: false}
