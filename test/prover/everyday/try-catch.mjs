class SoldOut extends Error {}

function reserve(stock, goods) {
  const missing = goods.find((good) => stock[good] === 0);
  if (missing !== undefined) throw new SoldOut(`good ${missing} is sold out`);
  for (const good of goods) stock[good] -= 1;
}

export default {
  allocate({ supply, bids }) {
    const stock = [...supply];
    return bids.map((own) => {
      for (const [index, bid] of own.entries()) {
        try {
          reserve(stock, bid.goods);
          return index;
        } catch (error) {
          if (!(error instanceof SoldOut)) throw error;
        }
      }
      return null;
    });
  },
};
