// Round robin, for bidders who want several goods: in listed order, round after round, each takes
// her best good that remains and does not clash. A lie pays against it.
//
//   bluffbox compare term-courses --mechanism ./several.ts,draft
//   bluffbox audit --mechanism ./several.ts

interface Auction {
  readonly supply: readonly number[];
  /** Per bidder, best first. Each is on one good. */
  readonly bids: readonly (readonly { readonly goods: readonly number[] }[])[];
  /** Per bidder, the most goods that she may win. */
  readonly wants: readonly number[];
  /** Nobody may hold two goods of one list. */
  readonly clashes?: readonly (readonly number[])[];
}

export default {
  name: 'round-robin',

  /** For each bidder, the indices of the bids that she wins. */
  allocateSeveral({ supply, bids, wants, clashes = [] }: Auction): number[][] {
    const stock = [...supply];
    const awards: number[][] = bids.map(() => []);
    const clash = (a: number, b: number): boolean =>
      a === b || clashes.some((list) => list.includes(a) && list.includes(b));
    for (let round = 0, anyPicked = true; anyPicked; round++) {
      anyPicked = false;
      for (const [bidder, list] of bids.entries()) {
        const held = awards[bidder].map((index) => list[index].goods[0]);
        const index = list.findIndex(
          ({ goods: [good] }) => stock[good] > 0 && !held.some((other) => clash(good, other)),
        );
        if (round >= wants[bidder] || index < 0) continue;
        awards[bidder].push(index);
        stock[list[index].goods[0]]--;
        anyPicked = true;
      }
    }
    return awards;
  },
};
