// Lotteries over the bidders. Every order is as likely, whichever way it is drawn.

/** Gives the bidders, first to last. `pick(turn, among)` is a draw on the coin `turn-<turn>`. */
export type Shuffle = (count: number, pick: (turn: number, among: number) => number) => number[];

/** The coin `turn-1` picks who is first, `turn-2` who is next. */
export const bySelection: Shuffle = (count, pick) => {
  const bidders: number[] = [];
  for (let bidder = 0; bidder < count; bidder++) bidders.push(bidder);
  for (let turn = 0; turn < count - 1; turn++) {
    const at = turn + pick(turn + 1, count - turn);
    const picked = bidders[at]!;
    bidders[at] = bidders[turn]!;
    bidders[turn] = picked;
  }
  return bidders;
};

/**
 * The coin `turn-2` places the third among the first two. One more bidder leaves the order of the
 * others as it was, so a false name cannot pay just by reshuffling them.
 */
export const byInsertion: Shuffle = (count, pick) => {
  // Place 0 is the head of the line, and bidders count from 1.
  const follower = new Array<number>(count + 1).fill(0);
  for (let earlier = 0; earlier < count; earlier++) {
    const ahead = earlier > 0 ? (pick(earlier, earlier + 1) + 1) % (earlier + 1) : 0;
    follower[earlier + 1] = follower[ahead]!;
    follower[ahead] = earlier + 1;
  }
  const bidders: number[] = [];
  for (let next = follower[0]!; next > 0; next = follower[next]!) bidders.push(next - 1);
  return bidders;
};

export function orderByTurns(
  count: number,
  shuffle: Shuffle,
  coins: { pick(label: string, count: number): number },
): number[] {
  return shuffle(count, (turn, among) => coins.pick(`turn-${turn}`, among));
}

/** The indices of different names, in an order that does not depend on how they are listed. */
export function alphabetically(names: readonly string[]): number[] {
  return [...names.keys()].sort((a, b) => (names[a]! < names[b]! ? -1 : 1));
}

/** Each has the coin `ticket-<name>`, and the lowest draw is first. */
export function orderByTickets(
  names: readonly string[],
  coins: { uniform(label: string): number },
): number[] {
  const tickets = names.map((name) => coins.uniform(`ticket-${name}`));
  return alphabetically(names).sort((a, b) => tickets[a]! - tickets[b]!);
}
