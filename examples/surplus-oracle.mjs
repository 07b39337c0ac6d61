// Algorithm 1 with the textbook demand oracle, which maximises value minus price. Nobody pays those
// prices, so a bidder gains by hiding a cheap set that the oracle prefers and she does not.
//
//   bluffbox audit paper/demand-oracle --mechanism ./surplus-oracle.mjs

export default {
  name: 'surplus-oracle',

  allocate({ supply, bids, valueBound }) {
    const b = Math.min(...supply);
    const spread = 4 * b * supply.length;
    const sold = supply.map(() => 0);
    const priceOf = (good) => (valueBound / spread) * spread ** (sold[good] / b);
    const surplusOf = ({ goods, value }) =>
      goods.every((good) => sold[good] < supply[good])
        ? goods.reduce((left, good) => left - priceOf(good), value)
        : -Infinity;
    return bids.map((list) => {
      const surpluses = list.map(surplusOf);
      const index = surpluses.indexOf(Math.max(0, ...surpluses));
      if (index < 0) return null;
      for (const good of list[index].goods) sold[good]++;
      return index;
    });
  },
};
