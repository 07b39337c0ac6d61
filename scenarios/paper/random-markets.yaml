# `bluffbox paper` measures ratios on this generator's markets, one for each seed, and audits each
# rule on markets of at most this size. They are small, so that every expectation is exact.
version: 1
name: random-markets
description: the small random markets on which the paper's guarantees are checked
generator: {name: uniform, bidders: 5, goods: 6, maxBids: 2, maxSetSize: 3}
seed: 1
