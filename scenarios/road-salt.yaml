# The paper's story. A government hands out licences to sell road salt, city by city, and charges
# nothing. A firm's value for some cities is the public price times the stock that it holds there.
# Afterwards an inspector counts the stock in the cities that a firm won, and nowhere else.
version: 1
name: road-salt
description: licences and stock; an inspector counts what the winners claimed
goods: [leeds, york, hull]
rounds: 3
bidders:
  # Claims half as much again as it has. 13.5 beats south's 10, so it wins, is inspected and expelled.
  - name: north
    bids: [{goods: [leeds, york], value: 9}, {goods: [hull], value: 4}]
    strategy: {name: overbid, factor: 1.5}
  # Loses york in round 1 (a forfeited licence is not handed on), then holds it: 0 + 10 + 10.
  - name: south
    bids: [{goods: [york], value: 10}]
  # Hides half its stock, which no inspector minds. It wins hull, as it would have anyway.
  - name: east
    bids: [{goods: [hull], value: 3}]
    strategy: underbid
expect:
  caught: [north]
  awards: {north: [], south: [york], east: [hull]}
  utility: {north: 0, south: 20, east: 9}
  lyingPaid: {north: false, east: false}
  welfare: 29
