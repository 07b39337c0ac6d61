# Fair share serves whoever has used least, so two honest teams take turns. The lab's turn falls on the
# nights when her job is worth 1, and she misses those when it is worth 10. So she stays away for a night.
# Nothing is overstated, and no verifier could object. `audit saving-up` finds her best plan.
version: 1
name: saving-up
description: under fair share, sitting out a cheap round wins the dear ones
goods: [machine]
mechanism: fair-share
rounds: 20
bidders:
  - name: lab
    schedule:
      - [{goods: [machine], value: 1}]
      - [{goods: [machine], value: 10}]
    strategy: planner
  - name: studio
    bids: [{goods: [machine], value: 5}]
expect:
  caught: []
  lyingPaid: {lab: true}
