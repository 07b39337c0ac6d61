# The market and the lie of boston-punishes-honesty, under deferred acceptance. Cy only holds south
# until bo asks for it, so bo loses nothing by trying north first.
version: 1
name: honesty-is-safe
description: under deferred-acceptance, the lie that beats boston changes nothing
goods: [north, south, east]
priorities: [ana, bo, cy]
mechanism: deferred-acceptance
bidders:
  - {name: ana, ranking: [north, south, east]}
  - name: bo
    ranking: [north, south, east]
    strategy: {name: scripted, declare: [[south, north, east]]}
  - {name: cy, ranking: [south, north, east]}
expect:
  awards: {ana: [north], bo: [south], cy: [east]}
  lyingPaid: {bo: false}
