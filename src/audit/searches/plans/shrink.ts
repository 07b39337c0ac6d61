// Makes a plan simpler: fewest rounds, then bidders, goods and lies, then the roundest numbers.
// Every candidate is simpler than what it came from, so shrinking ends.
import { hasSizesIn, type Domain } from '../../../kinds/generation/domain.js';
import { isTypeIn, legalise, nearestType } from '../../../kinds/registry.js';
import { mapValues, withBidders, withGoods, withMarket } from '../../../kinds/shrinking/changes.js';
import { allBut } from '../../../kinds/shrinking/selections.js';
import { rounderThan } from '../../../kinds/shrinking/simplicity.js';
import { impliedFacts } from '../../../market/demand/wants.js';
import { range, sameBids, type Bids } from '../../../market/model/bids.js';
import { declarationSpaceOf } from '../../../market/model/declarations.js';
import type { Deviation, Plan } from '../../../market/model/deviation.js';
import { without } from '../../../market/model/edits.js';
import type { Judgement } from '../../judge.js';
import { limitedTo } from '../../shrink.js';
import type { Search } from '../search.js';
import { horizonOf, judgePlan, seededRunOf } from './judge.js';

/** A plan as a lie in each round's market, so that what simplifies one market serves here too. */
type Rounds = readonly Deviation[];

function roundsOf(judgement: Judgement): Rounds {
  const { market, draws, plan } = judgement;
  const horizon = horizonOf(judgement, plan!);
  return plan!.declared.map((lie, at) => ({
    market: { ...market, bids: horizon.marketIn(at).bids },
    members: [{ bidder: horizon.bidder, lie }],
    draws,
  }));
}

const lieIn = ({ members }: Deviation): Bids => members[0]!.lie;
const typeIn = ({ market, members }: Deviation): Bids => market.bids[members[0]!.bidder]!;
const liesIn = (round: Deviation): boolean => !sameBids(lieIn(round), typeIn(round));

function declaring(round: Deviation, lie: Bids): Deviation {
  return { ...round, members: [{ bidder: round.members[0]!.bidder, lie }] };
}

function* fewerLies(rounds: Rounds): Generator<Rounds> {
  // Often the first lies set the rule's memory right, and the later ones only keep it so.
  const lying = range(rounds.length).filter((at) => liesIn(rounds[at]!));
  for (let kept = 1; kept < lying.length - 1; kept *= 2)
    yield rounds.map((round, at) => (at < lying[kept]! ? round : declaring(round, typeIn(round))));
  for (const [at, round] of rounds.entries())
    if (liesIn(round)) yield rounds.with(at, declaring(round, typeIn(round)));
  for (const [at, round] of rounds.entries()) {
    if (!liesIn(round)) continue;
    const lie = lieIn(round);
    if (lie.length > 1) yield rounds.with(at, declaring(round, []));
    const space = declarationSpaceOf(round.market, round.members[0]!.bidder);
    for (const index of lie.keys()) {
      const shorter = legalise(without(lie, index), space);
      if (shorter.length < lie.length) yield rounds.with(at, declaring(round, shorter));
    }
  }
}

function* smallerMarkets(rounds: Rounds): Generator<Rounds> {
  const { market, members } = rounds[0]!;
  const { bidder: liar } = members[0]!;
  const rivals = allBut(market.bids.length, [liar]);
  for (const at of rounds.length > 1 ? rounds.keys() : []) {
    const shorter = rounds.toSpliced(at, 1);
    yield shorter;
    // A round may serve only to change who goes first.
    for (const order of [
      [liar, ...rivals],
      [...rivals, liar],
    ])
      yield shorter.map((round) => withBidders(round, order));
  }
  // A rule that takes turns may keep its rhythm only if two rounds go together.
  for (let at = 0; at + 2 <= rounds.length && rounds.length > 2; at++)
    yield rounds.toSpliced(at, 2);
  for (const rival of rivals)
    yield rounds.map((round) => withBidders(round, allBut(market.bids.length, [rival])));
  for (const [good, units] of market.supply.entries()) {
    const kept = allBut(market.supply.length, [good]);
    if (kept.length > 0) yield rounds.map((round) => withGoods(round, kept));
    if (kept.length > 0) yield rounds.map((round) => withGoods(round, kept, () => []));
    if (units === 1) continue;
    const supply = market.supply.with(good, units - 1);
    yield rounds.map((round) => withMarket(round, { supply }));
    // With a unit fewer, a rival fewer keeps the goods as scarce.
    for (const rival of rivals)
      yield rounds.map((round) =>
        withBidders(withMarket(round, { supply }), allBut(market.bids.length, [rival])),
      );
  }
  yield* fewerLies(rounds);
  for (const [at, round] of rounds.entries()) {
    for (const [bidder, type] of round.market.bids.entries()) {
      for (const index of type.keys()) {
        const changed = withMarket(round, {
          bids: round.market.bids.with(bidder, without(type, index)),
        });
        yield rounds.with(at, liesIn(round) ? changed : declaring(changed, typeIn(changed)));
      }
    }
  }
  const lists = rounds.flatMap((round) => [...round.market.bids, lieIn(round)]);
  const values = [
    ...new Set([...lists.flat().map(({ value }) => value), ...(market.scores ?? [])]),
  ].sort((a, b) => a - b);
  const revalued = (change: (value: number) => number): Rounds =>
    rounds.map((round) => mapValues(round, change));
  if (values.some((value, at) => value !== at + 1))
    yield revalued((value) => values.indexOf(value) + 1);
  // Scores must keep their order.
  for (const old of market.scores ? [] : values)
    for (const rounder of rounderThan(old))
      yield revalued((value) => (value === old ? rounder : value));
}

/** With the public facts that its types imply. Undefined if it leaves the domain, or a type is none. */
function validIn(domain: Domain, drafts: Rounds): Rounds | undefined {
  const first = drafts[0]!.market;
  const spaces = first.bids.map((_, bidder) => declarationSpaceOf(first, bidder));
  const types = drafts.map(({ market }) =>
    market.bids.map((type, at) => nearestType(type, spaces[at]!)),
  );
  const domains = first.bids.map((_, bidder) => types.map((bids) => bids[bidder]!));
  const { valueBound, maxSetSize } = impliedFacts(domains, first);
  const market = { ...first, valueBound, ...(!first.knownSets && { maxSetSize }) };
  const fits =
    hasSizesIn(domain, market) &&
    !market.knownSets?.some((sets) => sets.some((set) => set.length === 0)) &&
    domains.every((own, at) => own.every((type) => isTypeIn(domain, type, market, at)));
  if (!fits) return undefined;
  return drafts.map((draft, at) => {
    const round = { ...draft, market: { ...market, bids: types[at]! } };
    return declaring(
      round,
      liesIn(draft) ? legalise(lieIn(draft), spaces[draft.members[0]!.bidder]!) : typeIn(round),
    );
  });
}

function shrink(
  start: Judgement,
  { isSpent, onBetter }: { isSpent: () => boolean; onBetter: (best: Judgement) => void },
  candidatesOf: (rounds: Rounds) => Iterable<Rounds | undefined>,
  accept: (deviation: Deviation, plan: Plan) => Judgement | false,
): Judgement {
  let [best, resumeAt] = [start, 0];
  // After a step it goes on from the same place, and it ends after a whole pass with none.
  search: for (;;) {
    const skipped = resumeAt;
    let place = (resumeAt = 0);
    for (const rounds of candidatesOf(roundsOf(best))) {
      if (isSpent()) break search;
      if (place++ < skipped || !rounds?.some(liesIn)) continue;
      const plan = {
        types: rounds.map(({ market }) => market.bids),
        declared: rounds.map(lieIn),
        seed: start.plan!.seed,
      };
      const judgement = accept(rounds[0]!, plan);
      if (!judgement) continue;
      onBetter((best = judgement));
      resumeAt = place - 1;
      continue search;
    }
    if (skipped === 0) break;
  }
  return best;
}

/** In the user's own market she must gain as much as before, by lying in fewer rounds. */
export const shrinkPlan: Search['shrink'] = (start, unmetered, runs, onBetter) => {
  const { game, isSpent } = limitedTo(runs, unmetered);
  const seeded = seededRunOf(start, start.plan!, game);
  const least = start.gain * (start.samples ? 0.9 : 1 - 1e-12);
  return shrink(start, { isSpent, onBetter }, fewerLies, (deviation, plan) => {
    const judgement = judgePlan(deviation, plan, game, seeded);
    return judgement.gain >= least && judgement;
  });
};

export function shrinkerWithin(domain: Domain): Search['shrink'] {
  function* candidatesOf(rounds: Rounds): Generator<Rounds | undefined> {
    for (const draft of smallerMarkets(rounds)) yield validIn(domain, draft);
  }
  return (start, unmetered, runs, onBetter) => {
    const { game, isSpent } = limitedTo(runs, unmetered);
    return shrink(start, { isSpent, onBetter }, candidatesOf, (deviation, plan) => {
      const judgement = judgePlan(deviation, plan, game);
      return judgement.gain > 0 && judgement;
    });
  };
}
