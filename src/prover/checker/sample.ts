// Holds the trees against the real rule on seeded markets. This is a test, not a proof.
import { pinnedCoins } from '../../market/chance/coins.js';
import type { Random } from '../../market/chance/random.js';
import type { Allocator } from '../../market/model/allocator.js';
import { powerOfTwoAbove, type Auction, type Awards } from '../../market/model/auction.js';
import { compareGoods, range } from '../../market/model/bids.js';
import { bidderNamesFor, goodNamesFor } from '../../kinds/generation/domain.js';
import type { CertifiedSetting, CertifiedSize, Terms } from './certificate.js';
import { listsOf, profileAt, valueOf } from './lists.js';

// Points are whole numbers of this part of a unit, so that a form's sign is exact.
const GRAIN = 2 ** 20;

function awardsAt(
  { diagram }: CertifiedSetting,
  code: number,
  point: readonly number[],
  drawOf: (label: string | null) => number,
): Awards | undefined {
  let node = diagram.nodes[diagram.roots[code]!];
  while (node && !('awards' in node)) {
    const question = diagram.questions[node[0]!]!;
    const answer =
      'form' in question
        ? question.form.reduce((sum, weight, at) => sum + BigInt(weight) * exactly(point[at]!), 0n)
        : drawOf(question.label) < question.cut
          ? -1n
          : 1n;
    node = diagram.nodes[node[answer < 0n ? 1 : answer > 0n ? 3 : 2]!];
  }
  return node?.awards;
}

/** The double times 2^1074, which is whole. */
function exactly(double: number): bigint {
  let shift = 1074n;
  for (; !Number.isInteger(double); shift -= 20n) double *= GRAIN;
  return shift < 0n ? BigInt(double) >> -shift : BigInt(double) << shift;
}

/** The first of `count` markets on which the rule and its trees differ, if any. */
export function misfit(
  terms: Terms,
  size: Omit<CertifiedSize, 'settings'>,
  setting: CertifiedSetting,
  rule: Allocator,
  random: Random,
  count: number,
): Auction | undefined {
  const { bidders, goods, maxBids } = size;
  const { supply, scores, priorities } = setting;
  const lists = listsOf(size, terms);
  for (let tried = 0; tried < count;) {
    // Where the rule rounds, it may differ from its trees in a tie, so those are left to the audit.
    const steps = terms.arithmetic === 'exact' && random.chance(0.5) ? 4 : GRAIN;
    const [low, high] = terms.values ?? [0, 2 ** random.between(-4, 12)];
    const draw = (): number =>
      Math.min(high, low + ((high - low) * random.between(1, steps)) / steps);
    const code = random.below(lists.length ** bidders);
    const profile = profileAt(code, bidders, lists);
    const bids = profile.map(({ sets }) => {
      const values = scores ?? sets.map(draw).sort((a, b) => b - a);
      return sets.map((set, rank) => ({ goods: set, value: values[rank]! }));
    });
    const isBestFirst = bids.every((list) =>
      list.every(
        (bid, at) =>
          at === 0 ||
          bid.value < list[at - 1]!.value ||
          compareGoods(list[at - 1]!.goods, bid.goods) < 0,
      ),
    );
    if (!isBestFirst && random.chance(0.99)) continue;
    tried++;
    if (!isBestFirst) continue;

    const valueBound = scores ? powerOfTwoAbove(scores[0]!) : 2 * draw();
    const maxSetSize = scores ? 1 : random.between(1, goods);
    const point = [1, valueBound, ...range(bidders * maxBids).map(() => 1)];
    bids.forEach((list, bidder) =>
      list.forEach(({ value }, rank) => (point[valueOf(bidder, rank, maxBids)] = value)),
    );
    const draws = new Map<string, number>();
    const drawOf = (label: string | null): number =>
      label === null
        ? maxSetSize
        : (draws.get(label) ?? draws.set(label, random.next()).get(label)!);
    const expected = awardsAt(setting, code, point, drawOf);
    const knownSets = terms.known ? profile.map(({ known }) => known!) : undefined;
    const names = { goodNames: goodNamesFor(goods), bidderNames: bidderNamesFor(bidders) };
    const auction = {
      supply,
      bids,
      maxSetSize,
      maxBids,
      valueBound,
      ...names,
      knownSets,
      priorities,
    };
    if (rule.allocate(auction, pinnedCoins(draws)).join() !== expected?.join()) return auction;
  }
  return undefined;
}
