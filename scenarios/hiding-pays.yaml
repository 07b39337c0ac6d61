# Verification does not make every rule safe. Told the truth, `optimal` gives north her second
# choice, since 4 + 8 beats 10. If she hides it, 10 beats 8, and she has overstated nothing.
version: 1
name: hiding-pays
description: against optimal, hiding a second choice pays and cannot be caught
goods: [morning, evening]
mechanism: optimal
bidders:
  - name: north
    bids: [{goods: [morning], value: 10}, {goods: [evening], value: 4}]
    strategy: hide-sets
  - name: south
    bids: [{goods: [morning], value: 8}]
expect:
  caught: []
  awards: {north: [morning], south: []}
  lyingPaid: {north: true}
  welfare: 10
