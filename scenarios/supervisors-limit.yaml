# Dr-potter offers three places on two projects, but can supervise only two students. So ana loses
# kilns although it has a place free. `bluffbox allocate supervisors-limit --explain` shows how.
version: 1
name: supervisors-limit
description: a student loses a project with a free place, because its supervisor is full
goods: {kilns: 2, glazes: 1, maps: 1, looms: 0}
priorities: {maps: [ana, di]}
groups:
  - {name: dr-potter, goods: [kilns, glazes], capacity: 2, priority: [cy, bo, ana, di]}
mechanism: deferred-acceptance
bidders:
  - {name: ana, ranking: [kilns, maps]}
  - {name: bo, ranking: [kilns, glazes]}
  - {name: cy, ranking: [looms, glazes, kilns]}
  - {name: di, ranking: [maps, kilns]}
expect:
  awards: {ana: [maps], bo: [kilns], cy: [glazes], di: []}
