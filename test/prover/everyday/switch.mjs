function compare(a, b) {
  switch (Math.sign(a.value - b.value)) {
    case 1:
      return -1;
    case -1:
      return 1;
    default:
      return a.bidder - b.bidder || a.index - b.index;
  }
}

export default {
  allocate({ supply, bids }) {
    const stock = [...supply];
    const awards = bids.map(() => null);
    const offers = bids.flatMap((own, bidder) =>
      own.map((bid, index) => ({ ...bid, bidder, index })),
    );
    for (const { goods, bidder, index } of offers.sort(compare)) {
      if (awards[bidder] !== null || goods.some((good) => !stock[good])) continue;
      goods.forEach((good) => stock[good]--);
      awards[bidder] = index;
    }
    return awards;
  },
};
