# What `bluffbox watch` plays by default. Inspections are rare and bans are short, so the liars keep
# trying: some lies lose, some are caught, and some slip by without gaining anything.
version: 1
name: demo
description: six firms and five cities; the liars lose, get caught, or slip by
goods: [leeds, york, hull, derby, bath]
verifier: {mode: a-posteriori, inspect: 0.6, fine: 6, ban: 2}
seed: 3
rounds: 200
bidders:
  - name: north # inflates everything, and is caught when she wins and is inspected
    strategy: {name: overbid, factor: 1.5}
    types:
      - [{goods: [leeds, york], value: 9}, {goods: [hull], value: 4}]
      - [{goods: [leeds, york], value: 12}, {goods: [hull], value: 3}]
  - name: south
    types:
      - [{goods: [york], value: 10}, {goods: [bath], value: 3}]
      - [{goods: [york], value: 14}, {goods: [bath], value: 5}]
  - name: east # is never caught, but loses what she would have won
    strategy: {name: underbid, factor: 0.5}
    types:
      - [{goods: [hull, derby], value: 8}, {goods: [derby], value: 5}]
      - [{goods: [hull, derby], value: 11}, {goods: [derby], value: 6}]
  - name: west # hides her second choice, so it is all or nothing
    strategy: hide-sets
    bids: [{goods: [derby, bath], value: 7}, {goods: [bath], value: 4}]
  - name: coast # overstates only what she expects to lose
    strategy: {name: decoy, factor: 1.2}
    bids: [{goods: [leeds], value: 6}, {goods: [york], value: 2}]
  - name: dales # raises her claims until they win, and learns the price of that
    strategy: {name: prober, step: 1.4}
    bids: [{goods: [hull], value: 3}]
