// Makes a witness simpler while its lie still pays: fewest bidders, then goods, then bids, then the
// roundest numbers.
import { hasSizesIn, type Domain } from '../kinds/generation/domain.js';
import { isTypeIn, kindOf, legalise, nearestType } from '../kinds/registry.js';
import { isSimpler } from '../kinds/shrinking/simplicity.js';
import { forEachBranch } from '../market/chance/branches.js';
import { countBids } from '../market/model/bids.js';
import { declarationSpaceOf, typeSpaceOf } from '../market/model/declarations.js';
import { isTruthful, type Deviation } from '../market/model/deviation.js';
import { breachOf } from '../market/model/form.js';
import { isNew } from '../market/model/lists.js';
import { countingRuns, judge, judgeOn, type Game, type Judgement } from './judge.js';

const COIN_SEARCH_BRANCHES = 32;
// With more bids, bidders or goods, each step resumes among the candidates instead of starting over.
const FEW = 24;
// Candidates, times the bids of the market that each copies.
const MOST_WORK = 6_000_000;

export function limitedTo(most: number, unmetered: Game): { game: Game; isSpent: () => boolean } {
  const { game, runs } = countingRuns(unmetered);
  return { game, isSpent: () => runs() >= most };
}

/** Takes the first simpler candidate that is accepted, until there is none. */
function shrink<T extends Deviation>(
  start: T,
  candidatesOf: (current: Deviation) => Iterable<Deviation>,
  repaired: (candidate: Deviation) => Deviation | undefined,
  accept: (candidate: Deviation) => T | undefined,
  isSpent: () => boolean,
): T {
  let [current, resumeAt, work] = [start, 0, 0];
  search: while (!isSpent()) {
    const seen = new Set<string>();
    const [skipped, bids] = [resumeAt, countBids(current.market.bids)];
    const isLarge = Math.max(bids, current.market.bids.length, current.market.supply.length) > FEW;
    let place = 0;
    resumeAt = 0;
    for (const draft of candidatesOf(current)) {
      if (draft.market !== current.market && (work += bids) > MOST_WORK) break search;
      const candidate = place++ < skipped ? undefined : repaired(draft);
      if (!candidate || !isSimpler(candidate, current)) continue;
      const { market, members, draws } = candidate;
      const key = JSON.stringify([market === start.market || market, members, draws]);
      if (!isNew(seen, key)) continue;
      const accepted = accept(candidate);
      if (accepted && isSimpler(accepted, current)) {
        if (isLarge && market !== current.market) resumeAt = place - 1;
        current = accepted;
        continue search;
      }
      if (isSpent()) break search;
    }
    if (skipped === 0) break;
  }
  return current;
}

function looksUsual({ market: { usualForm }, members }: Deviation): boolean {
  return !usualForm || members.every(({ lie }) => !breachOf(usualForm, lie));
}

function withLegalLies({ market, members: drafts, draws }: Deviation): Deviation | undefined {
  const members = drafts.map(({ bidder, lie }) => ({
    bidder,
    lie: legalise(lie, declarationSpaceOf(market, bidder)),
  }));
  const legal = { market, members, draws };
  const isLost =
    market.form && members.some(({ lie }, at) => lie.length === 0 && drafts[at]!.lie.length > 0);
  return isLost || isTruthful(legal) ? undefined : legal;
}

/** In the user's own market only the lies may change, and they must gain as much as before. */
export function shrinkLies(start: Judgement, unmetered: Game, runs: number): Judgement {
  const { game, isSpent } = limitedTo(runs, unmetered);
  const convict = (candidate: Deviation): Judgement | undefined => {
    const judgement = judge(candidate, game);
    const least = start.gain * (judgement.samples ? 0.9 : 1 - 1e-12);
    return judgement.gain >= least ? judgement : undefined;
  };
  return shrinkLiesWhile(start, convict, isSpent);
}

export function shrinkLiesWhile<T extends Deviation>(
  start: T,
  accept: (candidate: Deviation) => T | undefined,
  isSpent: () => boolean,
): T {
  const kind = kindOf(start.market);
  // A lie that looks like people's own lists must go on doing so.
  const mayLookOdd = !looksUsual(start);
  function repaired(draft: Deviation): Deviation | undefined {
    const legal = withLegalLies(draft);
    return legal && (mayLookOdd || looksUsual(legal)) ? legal : undefined;
  }
  return shrink(start, (current) => kind.simplerLies(current), repaired, accept, isSpent);
}

/** Repairs a candidate, or refuses it if it leaves the domain or its types break the public facts. */
function validIn(domain: Domain, candidate: Deviation): Deviation | undefined {
  const bids = candidate.market.bids.map((type, at) =>
    nearestType(type, typeSpaceOf(candidate.market, at)),
  );
  const market = { ...candidate.market, bids };
  const fits =
    hasSizesIn(domain, market) && bids.every((type, at) => isTypeIn(domain, type, market, at));
  return fits ? withLegalLies({ ...candidate, market }) : undefined;
}

export function shrinkMarket<T extends Deviation>(
  start: T,
  domain: Domain,
  accept: (candidate: Deviation) => T | undefined,
  isSpent: () => boolean,
): T {
  const kind = kindOf(start.market);
  return shrink(
    start,
    (current) => kind.simplerMarkets(current),
    (draft) => validIn(domain, draft),
    accept,
    isSpent,
  );
}

/** A smaller market may ask for other coins, so those are searched again. */
export function convictOnAnyCoins(suspect: Deviation, game: Game): Judgement | undefined {
  const judgement = judge(suspect, game);
  if (judgement.gain > 0) return judgement;
  if (judgement.draws.length === 0) return undefined;
  let draws: Deviation['draws'] | undefined;
  forEachBranch(
    (coins) => judgeOn(coins, suspect, game).gain,
    (gain, branch) => (draws ??= gain > 0 ? [...branch.draws()] : undefined),
    COIN_SEARCH_BRANCHES,
  );
  const again = draws && judge({ ...suspect, draws }, game);
  return again && again.gain > 0 ? again : undefined;
}
