// Rules with memory, after real schedulers, each with what is known of it by argument. They were
// written before the search of plans was first run, and it knows none of them.

/** Bidders in this order take their best bid that fits and is allowed. */
function inTurn({ supply, bids }, order, allows = () => true) {
  const [stock, awards] = [[...supply], bids.map(() => null)];
  for (const bidder of order) {
    const at = bids[bidder].findIndex(
      (bid) => allows(bidder, bid) && bid.goods.every((good) => stock[good] > 0),
    );
    if (at < 0) continue;
    awards[bidder] = at;
    for (const good of bids[bidder][at].goods) stock[good]--;
  }
  return awards;
}

const rising = ({ bids }, key) => [...bids.keys()].sort((a, b) => key(a) - key(b) || a - b);
const held = (auction, bidder, start) => auction.memory?.[bidder] ?? start;

/** One number for each bidder. `rank` orders them, and `next` updates hers. */
function ledger(name, start, { rank, allows, next }) {
  return {
    name,
    allocate: (auction) =>
      inTurn(
        auction,
        rising(auction, (bidder) => rank(held(auction, bidder, start), auction.bids[bidder])),
        allows && ((bidder, bid) => allows(held(auction, bidder, start), bid, auction)),
      ),
    remember: (auction, awards) =>
      auction.bids.map((bids, bidder) =>
        next(held(auction, bidder, start), bids[awards[bidder]], bids, auction),
      ),
  };
}

export const MANIPULABLE = [
  // Slurm's fair share: usage halves each round. A cheap win costs a dear one.
  ledger('half-life', 0, {
    rank: (usage) => usage,
    next: (usage, won) => usage / 2 + (won?.goods.length ?? 0),
  }),
  // A token bucket: a win takes a token, and half a token drips in. She saves hers.
  ledger('token-bucket', 1, {
    rank: () => 0,
    allows: (tokens) => tokens >= 1,
    next: (tokens, won) => Math.min(2, tokens - (won ? 1 : 0) + 0.5),
  }),
  // Three wins for each allocation period. It takes four rounds to show.
  ledger('quota', 0, {
    rank: () => 0,
    allows: (wins) => wins < 3,
    next: (wins, won) => wins + (won ? 1 : 0),
  }),
  // Exponential back-off: each failed request doubles her wait in the queue. She withholds hopeless ones.
  ledger('back-off', 1, {
    rank: (wait) => wait,
    next: (wait, won, bids) => (won ? 1 : bids.length > 0 ? 2 * wait : wait),
  }),
  // Ageing: each round of waiting moves her up, and a win sends her to the back.
  ledger('ageing', 0, {
    rank: (age) => -age,
    next: (age, won, bids) => (won ? 0 : age + (bids.length > 0 ? 1 : 0)),
  }),
  // Credits: the highest declarer goes first, and pays what she declared. She shades her bids.
  {
    name: 'credits',
    allocate(auction) {
      const offer = (bidder) =>
        Math.min(auction.bids[bidder][0]?.value ?? 0, held(auction, bidder, auction.valueBound));
      return inTurn(
        auction,
        rising(auction, (bidder) => -offer(bidder)),
      );
    },
    remember: (auction, awards) =>
      auction.bids.map((bids, bidder) =>
        Math.max(0, held(auction, bidder, auction.valueBound) - (bids[awards[bidder]]?.value ?? 0)),
      ),
  },
  // Use it or lose it: last round's winners go first. She takes anything, to hold her place.
  ledger('incumbents', 0, { rank: (won) => -won, next: (_, won) => (won ? 1 : 0) }),
  // Karma: whoever asks for nothing earns a point, and points buy the front of the queue.
  ledger('karma', 0, {
    rank: (points) => -points,
    next: (points, _, bids) => points + (bids.length === 0 ? 1 : 0),
  }),
];

// Their memory ignores what was declared, and each round is a serial dictatorship. So no plan pays.
export const TRUTHFUL = [
  {
    name: 'round-robin',
    allocate: (auction) =>
      inTurn(
        auction,
        rising(auction, (bidder) => (bidder + (auction.memory ?? 0)) % auction.bids.length),
      ),
    remember: ({ memory = 0 }) => memory + 1,
  },
  // Stride scheduling by fixed tickets: the lowest pass goes first and advances, whether she asks or not.
  {
    name: 'stride',
    allocate: (auction) =>
      inTurn(
        auction,
        rising(auction, (bidder) => held(auction, bidder, 0)),
      ),
    remember(auction) {
      const [first] = rising(auction, (bidder) => held(auction, bidder, 0));
      return auction.bids.map(
        (_, bidder) => held(auction, bidder, 0) + (bidder === first ? 1 / (bidder + 1) : 0),
      );
    },
  },
];
