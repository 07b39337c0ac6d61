interface Bid {
  goods: number[];
  value: number;
}
enum Status {
  Waiting,
  Served,
}

class Shelf {
  constructor(private readonly stock: number[]) {}
  has(goods: number[]): boolean {
    return goods.every((good) => this.stock[good]! > 0);
  }
  take(goods: number[]): void {
    for (const good of goods) this.stock[good]!--;
  }
}

export default {
  allocate({ supply, bids }: { supply: number[]; bids: Bid[][] }) {
    const shelf = new Shelf([...supply]);
    const status = bids.map(() => Status.Waiting);
    return bids.map((own, bidder) => {
      const index = own.findIndex(({ goods }) => shelf.has(goods));
      if (index < 0 || status[bidder] !== Status.Waiting) return null;
      shelf.take(own[index]!.goods);
      status[bidder] = Status.Served;
      return index;
    });
  },
};
