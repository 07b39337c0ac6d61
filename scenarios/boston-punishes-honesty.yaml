# Bo and ana both like north best, and ana has the higher priority. If bo says so, south is gone by
# the second round, to cy, whom he outranks there. If he puts south first, he gets it.
# Try it yourself: `bluffbox watch boston-punishes-honesty --play bo`.
version: 1
name: boston-punishes-honesty
description: under boston, a pupil does better by putting his second choice first
goods: [north, south, east]
priorities: [ana, bo, cy]
mechanism: boston
bidders:
  - {name: ana, ranking: [north, south, east]}
  - name: bo
    ranking: [north, south, east]
    strategy: {name: scripted, declare: [[south, north, east]]}
  - {name: cy, ranking: [south, north, east]}
expect:
  awards: {ana: [north], bo: [south], cy: [east]}
  lyingPaid: {bo: true}
