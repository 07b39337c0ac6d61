// Holds the trees against the real rule on seeded markets. This is a test, not a proof.
import { pinnedCoins } from '../../market/chance/coins.js';
import type { Random } from '../../market/chance/random.js';
import type { Allocator } from '../../market/model/allocator.js';
import { powerOfTwoAbove, type Auction, type Awards } from '../../market/model/auction.js';
import { bundleSize, valued } from '../../market/model/bundles.js';
import { compareBestFirst, range, sum } from '../../market/model/bids.js';
import { bidderNamesFor, goodNamesFor } from '../../kinds/generation/domain.js';
import type { CertifiedSetting, CertifiedSize, Terms } from './certificate.js';
import { listsOf, profileAt, valueOf } from './lists.js';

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
        ? question.form.reduce(
            (sum, weight, at) => sum + (weight === '0' ? 0n : BigInt(weight) * exactly(point[at]!)),
            0n,
          )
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
  const { supply, scores, priorities, wants } = setting;
  const lists = listsOf(size, setting, terms);
  const quantities = terms.kind === 'quantities' || undefined;
  const mostWanted = Math.max(1, ...(wants ?? []));
  const largestSet = Math.max(...lists.flatMap(({ sets }) => sets.slice(0, 1).map(bundleSize)));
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
      return sets.map((set, rank) => valued(set, values[rank]!));
    });
    const isBestFirst = bids.every((list) =>
      list.every((bid, at) => at === 0 || compareBestFirst(list[at - 1]!, bid) < 0),
    );
    if (!isBestFirst && random.chance(0.99)) continue;
    tried++;
    if (!isBestFirst) continue;

    const valueBound = scores ? powerOfTwoAbove(sum(scores.slice(0, mostWanted))) : 2 * draw();
    const maxSetSize = Math.max(mostWanted, random.between(1, largestSet));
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
    const known = terms.known ? profile.map((list) => list.known!) : undefined;
    const auction = {
      ...{ supply, bids, maxSetSize, maxBids, valueBound, priorities, quantities, wants },
      goodNames: goodNamesFor(goods),
      bidderNames: bidderNamesFor(bidders),
      knownSets: known?.map((sets) => sets.map((set) => set.goods)),
      knownUnits: quantities && known?.map((sets) => sets.map((set) => set.units!)),
    };
    const coins = pinnedCoins(draws);
    const awards = wants
      ? rule.allocateSeveral!(auction, coins).map(
          (ranks) => sum(ranks.map((rank) => 2 ** rank)) || null,
        )
      : rule.allocate(auction, coins);
    if (awards.join() !== expected?.join()) return auction;
  }
  return undefined;
}
