// The markets in the proofs that rules which take bids or bidders one at a time do badly.
import { goodNamesFor } from '../kinds/generation/domain.js';
import { range, type Bid, type Bids } from '../market/model/bids.js';
import { scenarioOf, truthfulBidder, type Scenario } from '../market/scenario/scenario.js';
import { scriptOf } from '../market/scenario/written.js';
import { InputError } from '../market/validation/errors.js';

export const DELTA = 0.01;

/** A market of a proof, and the lie that the proof tries in it, if any. */
export interface Instance {
  readonly scenario: Scenario;
  readonly lie?: { readonly bidder: number; readonly bids: Bids };
}

export interface PriorityFamily {
  readonly name: string;
  readonly summary: string;
  readonly takes: 'bids' | 'bidders';
  readonly maxSize: number;
  bound(size: number): number;
  /** The proof's main market comes first. */
  instances(size: number): Instance[];
}

function marketWith(name: string, size: number, types: readonly Bids[]): Scenario {
  const bidders = types.map((type, at) => truthfulBidder(`bidder-${at + 1}`, type));
  return scenarioOf({ name, knowledge: 'known', goodNames: goodNamesFor(size), bidders });
}

function single(good: number, value: number): Bid {
  return { goods: [good], value };
}

/** `smallBids` are bidder i's bids beside the one on all d goods. */
function bidsFamily(name: string, d: number, smallBids: (bidder: number) => Bid[]): Instance[] {
  const whole = { goods: range(d), value: 1 + DELTA };
  const alone = (type: Bids): Scenario => marketWith(name, d, [type]);
  const types = range(d).map((bidder) => [whole, ...smallBids(bidder)]);
  return [
    { scenario: marketWith(name, d, types) },
    { scenario: alone([whole]) },
    ...smallBids(0).flatMap((small): Instance[] => [
      { scenario: alone([small]) },
      { scenario: alone([whole, { ...small, value: 1 / d }]) },
      {
        scenario: alone([whole, small]),
        lie: { bidder: 0, bids: [whole, { ...small, value: 1 / d }] },
      },
    ]),
  ];
}

const theorem15: PriorityFamily = {
  name: 'theorem-15',
  summary: 'every bidder values all d goods at 1+δ, and each smaller set at 1',
  takes: 'bids',
  maxSize: 8,
  bound: (d) => (1 - DELTA) * d,
  instances: (d) =>
    bidsFamily('theorem-15', d, () =>
      range(2 ** d - 2).map((index) => ({
        goods: range(d).filter((good) => ((index + 1) >> good) & 1),
        value: 1,
      })),
    ),
};

const corollary1: PriorityFamily = {
  name: 'corollary-1',
  summary: 'the 2-minded variant: all m goods at 1+δ, or her own at 1',
  takes: 'bids',
  maxSize: 64,
  bound: (m) => (1 - DELTA) * m,
  instances: (m) => bidsFamily('corollary-1', m, (bidder) => [single(bidder, 1)]),
};

const theorem16: PriorityFamily = {
  name: 'theorem-16',
  summary: 'bidders want one good at 1, or else one at m²+δ or all at m²+2δ',
  takes: 'bidders',
  maxSize: 64,
  bound: (m) => ((1 - DELTA) * m) / 2,
  instances(m) {
    const everything = { goods: range(m), value: m * m + 2 * DELTA };
    const modest = (good: number): Bids => [single(good, 1)];
    const grand = (good: number): Bids => [everything, single(good, m * m + DELTA)];
    const market = (typeOf: (bidder: number) => Bids): Scenario =>
      marketWith('theorem-16', m, range(m).map(typeOf));
    return [
      { scenario: market(grand) },
      ...range(m).map((bidder) => ({
        scenario: market((other) => (other === bidder ? grand : modest)(other)),
        lie: { bidder, bids: [everything] },
      })),
      { scenario: market((bidder) => modest(bidder + 1 < m / 2 ? bidder : m - 1)) },
    ];
  },
};

export const priorityFamilies: readonly PriorityFamily[] = [theorem15, corollary1, theorem16];

export const COMPARISON_FAMILY = {
  name: 'section-5-2',
  summary: 'bidder 1 wants all m goods at m − ½, or one at 1; she hides the one',
  maxSize: 64,
};

export function checkFamilySize(
  { name, maxSize }: Pick<PriorityFamily, 'name' | 'maxSize'>,
  size: number,
): void {
  if (size < 2 || size > maxSize)
    throw new InputError(`${name} takes from 2 to ${maxSize} goods, not ${size}`);
}

/** Section 5.2 at x = m − ½: her small bid tips `best-of-two` against her large one, so she hides it. */
export function comparisonMarket(m: number): Scenario {
  const everything = { goods: range(m), value: m - 0.5 };
  const types = range(m).map((bidder) => [
    ...(bidder === 0 ? [everything] : []),
    single(bidder, 1),
  ]);
  const market = marketWith(COMPARISON_FAMILY.name, m, types);
  const liar = { ...market.bidders[0]!, strategy: scriptOf([everything], market.goodNames) };
  return { ...market, mechanism: 'best-of-two', bidders: market.bidders.with(0, liar) };
}
