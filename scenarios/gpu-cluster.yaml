# A finished job shows what it was worth, but only about one in three is looked at, so the fine has
# to do the rest. `bluffbox audit gpu-cluster` says whether 150 is enough.
name: gpu-cluster
description: six teams share 64 GPUs, with spot checks and a fine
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
