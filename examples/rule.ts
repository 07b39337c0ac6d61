// Random serial dictatorship: in an order drawn by lot, each bidder takes her best bid that fits.
// No bid moves anybody's turn, so no lie pays.
//
//   bluffbox audit --mechanism ./rule.ts

interface Auction {
  readonly supply: readonly number[];
  /** Per bidder, best first. */
  readonly bids: readonly (readonly { readonly goods: readonly number[] }[])[];
}

interface Coins {
  pick(label: string, count: number): number;
}

export default {
  name: 'random-serial-dictatorship',

  /** For each bidder, the index of the bid that she wins, or null. */
  allocate({ supply, bids }: Auction, coins: Coins): (number | null)[] {
    const stock = [...supply];
    const awards: (number | null)[] = bids.map(() => null);
    const waiting = [...bids.keys()];
    for (let turn = 1; waiting.length > 0; turn++) {
      // All chance comes from the coins, so that the truth and a lie meet the same luck.
      const bidder = waiting.splice(coins.pick(`turn ${turn}`, waiting.length), 1)[0];
      const index = bids[bidder].findIndex(({ goods }) => goods.every((good) => stock[good] > 0));
      if (index < 0) continue;
      awards[bidder] = index;
      for (const good of bids[bidder][index].goods) stock[good]--;
    }
    return awards;
  },
};
