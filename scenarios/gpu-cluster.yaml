name: gpu-cluster
description: >-
  Six teams ask for shares of 64 GPUs. A finished job shows what it was worth, but only one in
  three is looked at, so the fine has to do the rest. Is 150 enough? The audit says.
goods: {gpu: 64}
mechanism: knapsack
verifier: {inspect: 0.35, fine: 150, ban: 0}
rounds: 60
bidders:
  - name: vision
    bids: [{goods: {gpu: 48}, value: 100}]
    strategy: {name: overbid, factor: 1.5}
  - name: speech
    bids: [{goods: {gpu: 32}, value: 70}]
  - name: robotics
    bids: [{goods: {gpu: 24}, value: 55}]
    strategy: {name: pad-sets, extra: 4}
  - name: climate
    bids: [{goods: {gpu: 16}, value: 24}]
    strategy: learner
  - name: genomics
    bids: [{goods: {gpu: 8}, value: 15}]
  - name: teaching
    bids: [{goods: {gpu: 4}, value: 6}]
