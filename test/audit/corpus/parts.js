export const range = (count) => Array.from({ length: count }, (_, i) => i);
export const repeat = (count, item) => range(count).map(() => item);
export const sum = (numbers) => numbers.reduce((total, x) => total + x, 0);

/** Every bid with its owner and its place in her list: bidders in listed order, each best first. */
export function offersOf({ bids }) {
  const offers = [];
  bids.forEach((list, bidder) =>
    list.forEach(({ goods, value }, index) => offers.push({ bidder, index, goods, value })),
  );
  return offers;
}

/** Offers by falling key. Ties that `tie` leaves open keep their order. */
export const ranked = (offers, key = (offer) => offer.value, tie = () => 0) =>
  offers
    .map((offer) => ({ offer, key: key(offer) }))
    .sort((a, b) => (a.key > b.key ? -1 : a.key < b.key ? 1 : tie(a.offer, b.offer)))
    .map(({ offer }) => offer);

/** The stock that is left and the awards so far. `take` refuses an offer that cannot be served. */
export function ledger({ supply, bids }) {
  const left = [...supply];
  const awards = bids.map(() => null);
  const fits = ({ goods }) => goods.every((good) => left[good] > 0);
  const take = (offer) => {
    if (awards[offer.bidder] !== null || !fits(offer)) return false;
    for (const good of offer.goods) left[good]--;
    awards[offer.bidder] = offer.index;
    return true;
  };
  return { left, awards, fits, take };
}

/** Accepts each offer in turn if its bidder has nothing yet and its goods remain. */
export function pack(auction, offers) {
  const { awards, take } = ledger(auction);
  for (const offer of offers) take(offer);
  return awards;
}

export const greedy = (auction, key, tie) => pack(auction, ranked(offersOf(auction), key, tie));

/** Bidders by falling key, ties as listed, each take their best bid that fits. */
export const serial = (auction, key = () => 0) => greedy(auction, ({ bidder }) => key(bidder));

export const welfare = ({ bids }, awards) =>
  sum(awards.map((index, bidder) => (index === null ? 0 : bids[bidder][index].value)));

/** Each student's schools, first choice first. */
export const listsOf = ({ bids }) => bids.map((list) => list.map(({ goods }) => goods[0]));

/** A case on rankings, as bids: with lists of at most k schools the scores are k, k - 1, ..., 1. */
export function rankingCase({ supply, lists, liar, declares, ...rest }) {
  const k = Math.max(...lists.map((list) => list.length));
  const scored = (list) => list.map((school, position) => [[school], k - position]);
  return { supply, types: lists.map(scored), liar, declares: scored(declares), ...rest };
}
