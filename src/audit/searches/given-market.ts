// The search in the user's own market. A first pass gives open bidders their likeliest lies, for as
// long as the budget lasts. Later passes share what is left equally among the same bidders.
import type { Draws } from '../../market/chance/coins.js';
import type { Market } from '../../market/model/auction.js';
import { sum } from '../../market/model/bids.js';
import { ENOUGH_BIDDERS } from '../coverage.js';
import { countingRuns } from '../judge.js';
import { shrinkLies } from '../shrink.js';
import { attackBidder } from './attack.js';
import { isWider, shardSize, type AuditPlan, type OpenBidder, type Search } from './search.js';

const SHORTEST_PASS = 16;
// At which of a bidder's lies each stage of the first pass starts, if it has stages.
const STAGES = [0, 1, 2, 3, 5];

/** At which of a bidder's lies each short pass starts. The last entry is where full shards take over. */
function shortPasses(plan: AuditPlan, liesEach: number, size: number): number[] {
  const starts = [0];
  // Every bidder gets a few lies before any gets many.
  if (plan.passesGrow) for (let lies = SHORTEST_PASS; lies <= size; lies *= 2) starts.push(lies);
  else if (liesEach > size + SHORTEST_PASS) starts.push(SHORTEST_PASS);
  return starts.filter((start) => start === 0 || start < liesEach);
}

type Turn = Pick<OpenBidder, 'bidder' | 'firstPass'> & Partial<OpenBidder>;

/** The first so many that the budget allows. If that is nobody, the first gets all of it. */
function sampleOf(open: readonly OpenBidder[], budget: number): Turn[] {
  let spent = 0;
  const sample = open.filter(({ firstPass }) => (spent += firstPass) <= budget);
  return sample.length > 0
    ? sample
    : open.slice(0, 1).map((her) => ({ ...her, firstPass: budget }));
}

export function givenMarketSearch(
  plan: AuditPlan,
  market: Market,
  pinned: Draws,
  attackWith = attackBidder,
): Search {
  const { budget, seed, countsRuns, sample } = plan;
  const turns: Turn[] = sample
    ? sampleOf(sample.open, budget)
    : market.bids.map((_, bidder) => ({ bidder, firstPass: 0 }));
  const [size, count] = [shardSize(plan), turns.length];
  // Where it may be cut short, everybody gets her very likeliest lie before anybody gets her next.
  const isStaged = plan.passesGrow && !isWider(plan) && count <= ENOUGH_BIDDERS;
  const stages = !sample ? [] : isStaged ? STAGES : [0];
  const firstShards = stages.length * count;
  const spare = budget - sum(turns.map(({ firstPass }) => firstPass));
  const starts = shortPasses(plan, spare / count, size);
  const [firstFull, short] = [starts.at(-1)!, starts.length - 1];
  const startOf = (pass: number): number => starts[pass] ?? firstFull + (pass - short) * size;
  const passes = short + Math.ceil((Math.ceil(spare / count) - firstFull) / size);
  return {
    shardCount: count && firstShards + Math.min(spare, count * passes),
    runShard({ number, game: unmetered, findings }) {
      const { game, runs } = countingRuns(unmetered);
      const [place, pass] = [number % count, Math.floor((number - firstShards) / count)];
      const { bidder, firstPass, award } = turns[place]!;
      const share = Math.floor(spare / count) + (place < spare % count ? 1 : 0);
      const upTo = (lies: number): number => firstPass + Math.min(share, lies);
      // The stages of the first pass are the passes below 0.
      const firstLieOf = (at: number): number =>
        at < 0 ? Math.min(firstPass, stages.at(at)!) : upTo(startOf(at));
      const [from, to] = [firstLieOf(pass), firstLieOf(pass + 1)];
      const lies = { from, to, outOf: upTo(firstFull + size) };
      const key = [seed, 'lies', bidder];
      if (from < to)
        attackWith({ market, bidder, award, key, pinned, lies, countsRuns }, game, findings);
      if (pass < 0) findings.firstPassRuns = runs();
    },
    isSettled: ({ suspects, firstPassRuns = 0 }) =>
      suspects.length > 0 && firstPassRuns > (sample?.enoughRuns ?? Infinity),
    shrink: shrinkLies,
  };
}
