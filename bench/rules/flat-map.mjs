// A greedy rule as a user would write it, for the benchmark of the guard.
export default {
  name: 'my-greedy',
  allocate({ supply, bids }) {
    const stock = [...supply];
    const awards = bids.map(() => null);
    const offers = bids.flatMap((own, bidder) => own.map((bid, index) => ({ bid, bidder, index })));
    for (const { bid, bidder, index } of offers.sort((a, b) => b.bid.value - a.bid.value)) {
      if (awards[bidder] !== null || bid.goods.some((good) => stock[good] === 0)) continue;
      for (const good of bid.goods) stock[good]--;
      awards[bidder] = index;
    }
    return awards;
  },
};
