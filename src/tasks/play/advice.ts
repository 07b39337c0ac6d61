// A short audit of one bidder, for somebody who is waiting at a keyboard.
import { noFindings } from '../../audit/findings.js';
import { judge, type Game, type Payoff } from '../../audit/judge.js';
import { attackBidder } from '../../audit/searches/attack.js';
import { shrinkLies } from '../../audit/shrink.js';
import { Random } from '../../market/chance/random.js';
import { metered } from '../../market/model/allocator.js';
import type { Market } from '../../market/model/auction.js';
import { countBids } from '../../market/model/bids.js';
import type { Rules } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { verified } from '../../verifier/verifier.js';
import { slownessOf } from '../setup/slowness.js';

const LIES = 2000;
const MOST_RUNS = 20_000;
const FEWEST_RUNS = 40;
/** Runs of the rule times the bids that each run reads. */
const WORK = 400_000;
/** Proving a sampled gain and shrinking may take this many times the search's runs. */
const OVERRUN = 4;

export interface Advice {
  readonly liesTried: number;
  readonly found?: Payoff;
}

class OutOfRuns extends Error {}

/**
 * The lie that gains most against the other `bids` of the market. She cannot know the next round's
 * coins, so it has to pay in expectation.
 */
export function bestLie(
  market: Market,
  bidder: number,
  mechanism: Mechanism,
  { verifier, seed }: Pick<Rules, 'verifier' | 'seed'>,
): Advice {
  const size = countBids(market.bids);
  const affordable = Math.min(MOST_RUNS, WORK / size) / slownessOf(mechanism, market);
  const budget = Math.max(FEWEST_RUNS, Math.ceil(affordable));
  let runs = 0;
  const rule = metered(mechanism, () => {
    if (++runs > budget * OVERRUN) throw new OutOfRuns();
  });
  const game: Game = {
    ...verified(rule, verifier),
    notion: 'expectation',
    random: new Random(seed, 'advice'),
  };
  function withinRuns<T>(work: () => T): T | undefined {
    runs = 0;
    try {
      return work();
    } catch (error) {
      if (error instanceof OutOfRuns) return undefined;
      throw error;
    }
  }

  const findings = noFindings();
  const lies = { from: 0, to: Math.min(LIES, budget) };
  const attack = {
    market,
    bidder,
    key: [seed, 'advice', bidder],
    pinned: new Map(),
    lies,
    countsRuns: true,
  };
  withinRuns(() => attackBidder(attack, game, findings));
  const { liesTried, suspects } = findings;
  const [suspect] = suspects;
  const found = suspect && withinRuns(() => judge({ ...suspect, market }, game));
  if (!found || found.gain === 0) return { liesTried };
  const simplest = withinRuns(() => shrinkLies(found, game, budget)) ?? found;
  return { liesTried, found: simplest.members[0] };
}
