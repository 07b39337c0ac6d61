import { greedy, ledger, listsOf, offersOf, pack, range, ranked, sum } from '../parts.js';
import { alternatingPlace, deferredAcceptance } from './matching.js';

const rankings = { declarations: 'rankings', verifier: 'none' };

/** Greedy that stops once `limit` bidders have won. */
function firstWinners(auction, limit) {
  const { awards, take } = ledger(auction);
  let winners = 0;
  for (const offer of ranked(offersOf(auction))) if (winners < limit && take(offer)) winners++;
  return awards;
}

export const sound = [
  // Earlier bidders alone set her prices, and the true bid inside an uncaught one is no dearer.
  {
    name: 'doubling-prices',
    settings: {},
    allocate(auction) {
      const prices = auction.supply.map(() => auction.valueBound / 128);
      const { awards, take } = ledger(auction);
      for (const offer of offersOf(auction)) {
        if (offer.value < sum(offer.goods.map((good) => prices[good])) || !take(offer)) continue;
        for (const good of offer.goods) prices[good] *= 2;
      }
      return awards;
    },
  },
  // Until she wins she changes nothing, and no uncaught bid comes before the true bid inside it.
  { name: 'ten-winners', settings: {}, allocate: (auction) => firstWinners(auction, 10) },
  // As for greedy: single precision never reverses two values, and ties stay best first.
  {
    name: 'greedy-in-single-precision',
    settings: {},
    allocate: (auction) => greedy(auction, ({ value }) => Math.fround(value)),
  },
  // A blind coin chooses between two greedy rules, neither of which rewards an uncaught lie.
  {
    name: 'sole-winner-or-greedy',
    settings: { notion: 'expectation' },
    allocate: (auction, coins) =>
      firstWinners(auction, coins.flip('sole winner', 0.25) ? 1 : Infinity),
  },
  // Batches follow the listed order, and each is greedy on a stock that its members cannot affect.
  {
    name: 'batches-of-four',
    settings: { knowledge: 'known' },
    allocate: (auction) =>
      pack(
        auction,
        ranked(ranked(offersOf(auction)), ({ bidder }) => -Math.floor(bidder / 4)),
      ),
  },
  // The bidder who sets the reserve wins nothing; the others meet greedy with a fixed reserve.
  {
    name: 'sampled-bidder-leaves',
    settings: {},
    allocate(auction, coins) {
      const sample = coins.pick('sample', Math.max(1, auction.bids.length));
      const reserve = (auction.bids[sample]?.[0]?.value ?? 0) / 10;
      return pack(
        auction,
        ranked(
          offersOf(auction).filter(({ bidder, value }) => bidder !== sample && value >= reserve),
        ),
      );
    },
  },
  // Serial dictatorship on a smaller stock: each bidder gets her best set among what is left.
  {
    name: 'safety-stock',
    settings: { verifier: 'none' },
    allocate(auction) {
      const supply = auction.supply.map((units) => units - Math.floor(units / 10));
      return pack({ ...auction, supply }, offersOf(auction));
    },
  },
  // Top trading cycles is strategy-proof, and the priorities ignore the lists.
  {
    name: 'top-trading-cycles',
    settings: rankings,
    allocate(auction) {
      const lists = listsOf(auction);
      const left = [...auction.supply];
      const awards = lists.map(() => null);
      const choice = (student) => lists[student].find((school) => left[school] > 0);
      let waiting = range(lists.length);
      const favourite = (school) =>
        waiting.reduce((a, b) =>
          alternatingPlace(school, a) < alternatingPlace(school, b) ? a : b,
        );
      for (;;) {
        waiting = waiting.filter(
          (student) => awards[student] === null && choice(student) !== undefined,
        );
        if (waiting.length === 0) return awards;
        const path = [];
        let student = waiting[0];
        while (!path.includes(student)) {
          path.push(student);
          student = favourite(choice(student));
        }
        const trades = path.slice(path.indexOf(student)).map((member) => [member, choice(member)]);
        for (const [member, school] of trades) {
          awards[member] = lists[member].indexOf(school);
          left[school]--;
        }
      }
    },
  },
  // A school's offer to her depends only on the rivals who list it, and she keeps her best offer.
  {
    name: 'one-round-of-offers',
    settings: rankings,
    allocate(auction) {
      const applicants = auction.supply.map(() => 0);
      return pack(
        auction,
        offersOf(auction).filter(
          ({ goods: [school] }) => applicants[school]++ < auction.supply[school],
        ),
      );
    },
  },
  // On each coin this is student-proposing deferred acceptance with priorities blind to the lists.
  {
    name: 'deferred-acceptance-with-lottery',
    settings: rankings,
    allocate(auction, coins) {
      const shift = coins.pick('shift', 2);
      return deferredAcceptance(auction, {
        place: (school, student) => alternatingPlace(school + shift, student),
      });
    },
  },
];
