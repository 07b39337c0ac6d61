// Searches the markets that a proof leaves out, one kind at a time.
import { noFindings } from '../../audit/findings.js';
import type { Judgement } from '../../audit/judge.js';
import { probeBidder } from '../../audit/searches/probe.js';
import type { Domain } from '../../kinds/generation/domain.js';
import { drawTerms } from '../../kinds/generation/priorities.js';
import { kindFor } from '../../kinds/registry.js';
import { Random } from '../../market/chance/random.js';
import type { Market } from '../../market/model/auction.js';
import { bestFirst, range } from '../../market/model/bids.js';
import { RuleFault } from '../../plugins/fault.js';
import { inBatch } from '../../plugins/guard.js';
import { otherNames } from '../../prover/checker/sample.js';
import type { Outside } from '../../prover/outside.js';
import { verified } from '../../verifier/verifier.js';
import { refusalOf } from '../../tasks/setup/rules.js';
import type { PreparedProof } from './plan.js';

const LIES_PER_MARKET = 8;

/** What makes a generated market one of that kind, unless it is too small. */
type Twist = (market: Market, random: Random) => Partial<Market> | false | undefined;

const lowered = ({ supply }: Market, good: number, units: number): Partial<Market> => ({
  supply: supply.with(good, units),
});

const TWISTS: Record<Outside, Twist> = {
  groups(market, random) {
    const terms = drawTerms(market, market.supply.length, random);
    const plain = terms.groups?.map(({ name, goods, capacity }) => ({ name, goods, capacity }));
    return plain && (market.priorities ? terms : { groups: plain });
  },
  'tied priorities': ({ bids, supply }, random) =>
    bids.length > 1 && {
      priorities: supply.map(() => bids.map(() => random.below(bids.length - 1))),
      ties: random.chance(0.2) ? 'lottery' : undefined,
    },
  clashes: ({ supply }, random) =>
    supply.length > 1 && {
      clashes: [
        random
          .shuffled(range(supply.length))
          .slice(0, 2)
          .sort((a, b) => a - b),
      ],
    },
  'wants above 2': ({ wants, valueBound }, random) => ({
    wants: wants!.with(random.below(wants!.length), 3),
    maxSetSize: 3,
    valueBound: 4 * valueBound,
  }),
  'bids above the supply'(market, random) {
    const bid = market.bids.flat().find(({ units }) => units![0]! > 1);
    return bid && lowered(market, bid.goods[0]!, random.between(1, bid.units![0]! - 1));
  },
  'tied rankings'({ bids, scores, valueBound }, random) {
    const tied = bids.map((list) => {
      const from = random.between(1, Math.max(1, list.length));
      return bestFirst(
        list.map((bid, at) => ({ ...bid, value: scores![at < from ? at : at - 1]! })),
      );
    });
    return { bids: tied, valueBound: 2 * valueBound };
  },
  'closed goods': (market, random) =>
    market.supply.length > 1 && lowered(market, random.below(market.supply.length), 0),
  'other names': ({ bids, supply }, random) => ({
    bidderNames: otherNames(bids.length, random),
    goodNames: otherNames(supply.length, random),
  }),
  'true lists longer than the form': ({ bids, form }) =>
    bids.some(({ length }) => length > form!.length![1]) && {},
};

/** No lie is tried where the rule refuses such markets, or cannot answer them. */
export function searchOutside(
  { rule: { mechanism }, rules: { verifier, notion, seed } }: PreparedProof,
  what: Outside,
  domain: Domain,
  { lies, seconds }: { readonly lies: number; readonly seconds: number },
): { liesTried: number; conviction?: Judgement } {
  function search(): ReturnType<typeof searchOutside> {
    const random = new Random(seed, 'outside', what);
    const game = { ...verified(mechanism, verifier), notion, random };
    const [findings, counted] = [noFindings(), new Map<number, Set<number>>()];
    const deadline = performance.now() + 1000 * seconds;
    for (let left = lies / 2; left > 0 && findings.liesTried < lies; left--) {
      if (performance.now() > deadline) break;
      const drawn = kindFor(domain).drawMarket({ domain, reach: 1, mayRepeat: true, random });
      const change = TWISTS[what](drawn.market, random);
      const market = change && { ...drawn.market, ...change };
      if (!market || refusalOf(mechanism, market)) continue;
      const bidder = random.below(market.bids.length);
      const probe = {
        ...drawn,
        market,
        bidder,
        lies: LIES_PER_MARKET,
        values: domain.values,
        counted,
      };
      const { conviction } = probeBidder(probe, game, findings);
      if (conviction) return { liesTried: findings.liesTried, conviction };
    }
    return { liesTried: findings.liesTried };
  }
  try {
    return inBatch(mechanism, search);
  } catch (error) {
    if (error instanceof RuleFault) return { liesTried: 0 };
    throw error;
  }
}
