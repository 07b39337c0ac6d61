// Holds the trees against the real rule on seeded markets. This is a test, not a proof.
import { pinnedCoins } from '../../market/chance/coins.js';
import type { Random } from '../../market/chance/random.js';
import type { Allocator } from '../../market/model/allocator.js';
import { powerOfTwoAbove, type Auction, type Awards } from '../../market/model/auction.js';
import { bundleSize, valued } from '../../market/model/bundles.js';
import { MAX_VALUE, compareBestFirst, range, sum } from '../../market/model/bids.js';
import { breachOf, pointsOf } from '../../market/model/form.js';
import { bidderNamesFor, goodNamesFor } from '../../kinds/generation/domain.js';
import type { CertifiedSetting, CertifiedSize, CertificateTerms } from './certificate.js';
import { listsOf, profileAt, valueOf } from './lists.js';

const GRAIN = 2 ** 20;
// Where the rule rounds, it may differ from its trees this near to a tie.
const ROUNDING = 1e-7;
const NAMES = ['Zoe', 'ana', 'Dr Li', 'dr okafor', '10', '9', 'Émile', 'room B', 'x'];

/** The rule itself, and the numbers that are written in its code. */
export interface Sampled {
  readonly rule: Allocator;
  readonly constants: readonly number[];
}

interface Leaf {
  readonly awards: Awards | undefined;
  /** The sums whose signs led there. */
  readonly edges: readonly (readonly number[])[];
}

function leafAt(
  { diagram }: CertifiedSetting,
  code: number,
  point: readonly number[],
  drawOf: (label: string | null) => number,
): Leaf {
  const edges: number[][] = [];
  let node = diagram.nodes[diagram.roots[code]!];
  while (node && !('awards' in node)) {
    const question = diagram.questions[node[0]!]!;
    if ('form' in question) edges.push(question.form.map(Number));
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
  return { awards: node?.awards, edges };
}

/** The double times 2^1074, which is whole. */
function exactly(double: number): bigint {
  let shift = 1074n;
  for (; !Number.isInteger(double); shift -= 20n) double *= GRAIN;
  return shift < 0n ? BigInt(double) >> -shift : BigInt(double) << shift;
}

export function otherNames(count: number, random: Random): string[] {
  const names = random.shuffled(NAMES);
  return range(count).map((at) => names[at] ?? `name ${at}`);
}

/** The number itself, or one beside it: from the next double to a few in a hundred away. */
function near(value: number, random: Random): number {
  const step = random.pick([0, 2 ** -52, 2 ** -20, 2 ** -12, 2 ** -7]) * random.between(1, 3);
  return value * (1 + (random.chance(0.5) ? step : -step));
}

/** One market's values lie close enough together to meet: around a constant, or on one scale. */
function valueSource(
  { arithmetic, values, form }: CertificateTerms,
  constants: readonly number[],
  random: Random,
): () => number {
  // Where the rule rounds, a constant that is added to a value drowns, or is drowned, on a far scale.
  const [least, most] = arithmetic === 'exact' && random.chance(0.3) ? [-900, 900] : [-4, 30];
  const usable = constants.filter((each) =>
    arithmetic === 'exact' ? each < MAX_VALUE : each > 2 ** least && each < 2 ** most,
  );
  if (usable.length > 0 && random.chance(0.4)) {
    const [main, other] = [random.pick(usable), random.pick(usable)];
    return () => near(random.chance(0.8) ? main : other, random);
  }
  const [low, high] = values ?? [
    0,
    form?.scale?.at(-1) ?? form?.points ?? 2 ** random.between(least, most),
  ];
  const steps = random.chance(0.5) ? 4 : GRAIN;
  return () => low + ((high - low) * random.between(1, steps)) / steps;
}

/** Moves one variable until the sum is zero, or nearly. */
function ontoEdge(point: number[], edge: readonly number[], random: Random): void {
  const variable = random.pick(range(edge.length).filter((at) => at > 0 && edge[at] !== 0));
  const rest = sum(edge.map((weight, at) => (at === variable ? 0 : weight * point[at]!)));
  point[variable] = near(-rest / edge[variable]!, random);
}

function isNearEdge(point: readonly number[], edge: readonly number[]): boolean {
  const scale = sum(edge.map((weight, at) => Math.abs(weight) * (1 + point[at]!)));
  return !(Math.abs(sum(edge.map((weight, at) => weight * point[at]!))) > ROUNDING * scale);
}

/** Tries `count` markets. `compared` leaves out those that the trees do not speak of. */
export function sample(
  terms: CertificateTerms,
  size: Omit<CertifiedSize, 'settings'>,
  setting: CertifiedSetting,
  { rule, constants }: Sampled,
  random: Random,
  count: number,
): { compared: number; misfit?: Auction } {
  const { bidders, goods, maxBids } = size;
  const { supply, scores, priorities, wants } = setting;
  const lists = listsOf(size, setting, terms);
  const quantities = terms.kind === 'quantities' || undefined;
  const mostWanted = Math.max(1, ...(wants ?? []));
  const largestSet = Math.max(...lists.flatMap(({ sets }) => sets.slice(0, 1).map(bundleSize)));
  const [low, high] = terms.values ?? [0, MAX_VALUE];
  const isWithin = (value: number, most: number): boolean =>
    value > 0 && value >= low && value <= most;
  const { form = {} } = terms;
  const fitting = lists.filter(({ fitsForm }) => fitsForm);
  let compared = 0;
  for (let left = 20 * count; left > 0 && compared < count; left--) {
    const draw = valueSource(terms, constants, random);
    const profile = profileAt(random.below(fitting.length ** bidders), bidders, fitting);
    const code = profile.reduceRight((rest, { index }) => rest * lists.length + index, 0);
    const bound = scores ? powerOfTwoAbove(sum(scores.slice(0, mostWanted))) : 2 * draw();
    const point = [1, bound, ...range(bidders * maxBids).map(() => 1)];
    profile.forEach(({ sets, values: fixed }, bidder) => {
      const values = fixed ?? sets.map(draw).sort((a, b) => b - a);
      point.splice(valueOf(bidder, 0, maxBids), values.length, ...values);
    });
    const maxSetSize = Math.max(mostWanted, random.between(1, largestSet));
    const draws = new Map<string, number>();
    const drawOf = (label: string | null): number =>
      label === null
        ? maxSetSize
        : (draws.get(label) ?? draws.set(label, random.next()).get(label)!);
    const { edges } = leafAt(setting, code, point, drawOf);
    const isFree = !scores && !form.scale;
    if (isFree && edges.length > 0 && random.chance(0.4))
      ontoEdge(point, random.pick(edges), random);

    // Short numbers add up exactly, so that sums which are equal on the reals stay so.
    if (terms.arithmetic === 'reals' && isFree)
      point.forEach((value, at) => (point[at] = Math.fround(value)));

    const valueBound = point[1]!;
    const bids = profile.map(({ sets }, bidder) =>
      sets.map((set, rank) => valued(set, point[valueOf(bidder, rank, maxBids)]!)),
    );
    const isMarket =
      isWithin(valueBound, Math.min(2 * high, MAX_VALUE)) &&
      bids.every(
        (list) =>
          !breachOf(form, list) &&
          !(isFree && pointsOf(list) >= (form.points ?? Infinity)) &&
          list.every(
            (bid, at) =>
              isWithin(bid.value, high) && (at === 0 || compareBestFirst(list[at - 1]!, bid) < 0),
          ),
      );
    if (!isMarket) continue;
    const leaf = leafAt(setting, code, point, drawOf);
    if (terms.arithmetic === 'reals' && leaf.edges.some((edge) => isNearEdge(point, edge)))
      continue;

    compared++;
    const known = terms.known ? profile.map((list) => list.known!) : undefined;
    const isRenamed = terms.names !== undefined && random.chance(0.5);
    const auction = {
      ...{ supply, bids, maxSetSize, valueBound, priorities, quantities, wants },
      maxBids: form.length?.[1] ?? maxBids,
      goodNames: isRenamed ? otherNames(goods, random) : goodNamesFor(goods),
      bidderNames: isRenamed ? otherNames(bidders, random) : bidderNamesFor(bidders),
      knownSets: known?.map((sets) => sets.map((set) => set.goods)),
      knownUnits: quantities && known?.map((sets) => sets.map((set) => set.units!)),
    };
    const coins = pinnedCoins(draws);
    const awards = wants
      ? rule.allocateSeveral!(auction, coins).map(
          (ranks) => sum(ranks.map((rank) => 2 ** rank)) || null,
        )
      : rule.allocate(auction, coins);
    if (awards.join() !== leaf.awards?.join()) return { compared, misfit: auction };
  }
  return { compared };
}
