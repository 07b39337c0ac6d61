// One bidder under several names. She can hold two tickets in one lottery, win a set in parts, or
// send a name ahead to stand in a rival's way.
import type { LieKind } from '../../../kinds/lies/catalogue.js';
import { isTypeIn, legalise, valuationOf } from '../../../kinds/registry.js';
import { changeOf } from '../../../market/chance/comparison.js';
import { auctionWith, deviate, type Market } from '../../../market/model/auction.js';
import { monotone, range, type Bid, type Bids } from '../../../market/model/bids.js';
import { unionOf, valued } from '../../../market/model/bundles.js';
import { declarationSpaceOf } from '../../../market/model/declarations.js';
import { seatedMarketOf, seatsOf, type Misreport } from '../../../market/model/deviation.js';
import { isNew } from '../../../market/model/lists.js';
import { lastingUtility, worthOfNames } from '../../../verifier/utility.js';
import { hashMembers } from '../../lies/hash.js';
import { MOST_REPEATS } from '../../lies/walk.js';
import { worthOf } from '../../outcome.js';
import { conductsOf, type JointShare } from '../../payoffs.js';
import type { JointEvaluator } from './evaluator.js';
import type { Aim, Attempt, JointLie, Visit } from './joint-lie.js';
import { LieSampler } from './lie-sampler.js';
import { likelySplits, randomSplit } from './splits.js';

export const MOST_FALSE_NAMES = 8;
/** How much more than its best part a type may value the whole. */
const PREMIUMS = [1 + 2 ** -20, 1.125, 1.5];

// By market, bidder and number of names. Building these anew would take a sixth of a search's time.
const seatings = new WeakMap<Market, Map<string, Market>>();

/** What each of her names wins. */
function sharesOfNames(evaluator: JointEvaluator, members: readonly Misreport[]): JointShare[] {
  const { market } = evaluator;
  const known = seatings.get(market) ?? seatings.set(market, new Map()).get(market)!;
  const key = `${members[0]!.bidder} ${members.length}`;
  if (!known.has(key)) known.set(key, seatedMarketOf({ market, members }));
  const [seated, seats] = [known.get(key)!, seatsOf({ market, members })];
  const bids = seated.bids.slice();
  seats.forEach((seat, at) => (bids[seat] = members[at]!.lie));
  return evaluator
    .jointSharesIn(auctionWith(seated, bids))
    .map(({ won, chance }) => ({ won: seats.map((seat) => won[seat]!), chance }));
}

/** `market` holds her type, for which the truth gives `honest`. */
function attemptOf(
  { game }: JointEvaluator,
  { market, members }: Pick<Attempt, 'market' | 'members'>,
  jointShares: readonly JointShare[],
  honest: number,
): Attempt {
  const { bidder } = members[0]!;
  const valuation = valuationOf(market, bidder);
  const { verifier } = game;
  let [utility, unchecked, isCaught] = [0, 0, false];
  for (const { won, chance } of jointShares) {
    const names = conductsOf(members, bidder, valuation, won);
    utility += chance * lastingUtility(verifier, names, honest);
    unchecked += chance * worthOfNames(names);
    isCaught ||= names.some((name) => verifier.risks(name).length > 0);
  }
  const gainAt = (figure: number): number =>
    changeOf(honest, figure, isCaught || game.notion === 'expectation');
  const unpaid = !isCaught ? 'harmless' : gainAt(unchecked) > 0 ? 'deterred' : 'caught';
  return { market, members, gain: Math.max(0, gainAt(utility)), unpaid };
}

/**
 * As in Theorem 2, awards suggest the type that they would tempt: one for which each name declared
 * just what it won is worth, and which values them a little more together.
 */
function forTemptedType(
  evaluator: JointEvaluator,
  members: readonly Misreport[],
  jointShares: readonly JointShare[],
  aim: Aim,
): Attempt | undefined {
  const { market, game } = evaluator;
  const winnings = jointShares.map(({ won }) =>
    won.filter((award): award is Bid => award !== null),
  );
  const parts = winnings.find((awards) => awards.length > 1);
  if (!parts) return undefined;
  const value = Math.max(...parts.map((part) => part.value)) * game.random.pick(PREMIUMS);
  // Two names may win the same good, which only a market with quantities counts twice.
  const { goods, units } = unionOf(parts)!;
  const whole = valued({ goods, units: parts[0]!.units && units }, value);
  const space = declarationSpaceOf(market, aim.bidder);
  const type = legalise(monotone([whole, ...parts]), space);
  if (!isTypeIn(aim.domain!, type, market, aim.bidder)) return undefined;
  const retyped = { ...market, bids: market.bids.with(aim.bidder, type) };
  const shares = evaluator.lotteriesIn(deviate(market, aim.bidder, type))(aim.bidder);
  const honest = worthOf(valuationOf(retyped, aim.bidder), { declared: type, shares });
  return attemptOf(evaluator, { market: retyped, members }, jointShares, honest);
}

/** Her own declaration, and up to `most` more. */
export function falseNames(most: number): JointLie {
  function weigh(
    evaluator: JointEvaluator,
    members: readonly Misreport[],
    jointShares = sharesOfNames(evaluator, members),
  ): Attempt {
    const { market, honest } = evaluator;
    return attemptOf(evaluator, { market, members }, jointShares, honest[members[0]!.bidder]!);
  }

  function explore(evaluator: JointEvaluator, aim: Aim, visit: Visit): void {
    const { bidder, lies } = aim;
    if (!aim.domain && !evaluator.isDisappointed(bidder)) return;
    const { random } = evaluator.game;
    const sampler = new LieSampler(evaluator.market, bidder, random);
    const tried = new Set<number>();
    /** The splits in which a false name won something. */
    const promising: (readonly Bids[])[] = [];
    let isOver = false;

    function attempt(kind: LieKind, drafts: readonly Bids[]): boolean {
      const names = drafts
        .map((draft) => legalise(draft, sampler.view.space))
        .filter((bids, at) => at === 0 || bids.length > 0);
      const members = names.map((lie) => ({ bidder, lie }));
      if (names.length === 1 || !isNew(tried, hashMembers(members))) return false;
      const jointShares = sharesOfNames(evaluator, members);
      if (jointShares.some(({ won }) => won.some((award, at) => at > 0 && award)))
        promising.push(names);
      const own = weigh(evaluator, members, jointShares);
      const other =
        own.gain === 0 && aim.domain
          ? forTemptedType(evaluator, members, jointShares, aim)
          : undefined;
      isOver = visit(kind, other && other.gain > 0 ? other : own) || tried.size >= lies;
      return true;
    }

    for (const names of aim.from === 0 ? likelySplits(sampler.type, most) : []) {
      if (isOver || tried.size > lies / 2) break;
      attempt('split', names);
    }
    for (let repeats = 0; !isOver && repeats < MOST_REPEATS;) {
      const parent =
        promising.length > 0 && random.chance(0.4) ? random.pick(promising) : undefined;
      const { kind, names } = randomSplit(sampler, most, random, parent);
      repeats = attempt(kind, names) ? 0 : repeats + 1;
    }
  }

  return {
    explore,
    weigh,
    shapes: (bidder) => range(most + 1).map((names) => range(names + 1).map(() => bidder)),
    measure(declarations, bidderCount) {
      let stride = 0;
      for (let names = 0, ways = 1; names <= most; names++) stride += ways *= declarations;
      return { lies: stride * bidderCount, stride };
    },
  };
}
