// A short audit of one bidder, for somebody who is waiting at a keyboard.
import { attackBidder } from '../../audit/attack.js';
import { noFindings } from '../../audit/findings.js';
import { judge, type Court, type Ruling } from '../../audit/judge.js';
import { shrinkLie } from '../../audit/shrink/shrink.js';
import type { Market } from '../../market/model/auction.js';
import { countBids } from '../../market/model/bids.js';
import { Random } from '../../market/chance/random.js';
import type { Rules } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { slownessOf } from '../audit/plan.js';

const LIES = 2000;
const MOST_RUNS = 20_000;
const FEWEST_RUNS = 40;
/** Runs of the rule times the bids that each run reads. */
const WORK = 400_000;
/** Proving a sampled gain and shrinking may take this many times the search's runs. */
const OVERRUN = 4;

export interface Advice {
  readonly liesTried: number;
  readonly found?: Ruling;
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
  const affordable = Math.min(MOST_RUNS, WORK / size) / slownessOf({ mechanism }, size);
  const budget = Math.max(FEWEST_RUNS, Math.ceil(affordable));
  let runs = 0;
  const court: Court = {
    allocate(auction, coins) {
      if (++runs > budget * OVERRUN) throw new OutOfRuns();
      return mechanism.allocate(auction, coins);
    },
    verifier,
    notion: 'expectation',
    random: new Random(seed, 'advice'),
  };
  function metered<T>(work: () => T): T | undefined {
    runs = 0;
    try {
      return work();
    } catch (error) {
      if (error instanceof OutOfRuns) return undefined;
      throw error;
    }
  }

  const findings = noFindings();
  const stretch = { from: 0, to: LIES, isSpent: () => runs >= budget };
  const attack = { market, bidder, key: [seed, 'advice', bidder], pinned: new Map(), ...stretch };
  metered(() => attackBidder(attack, court, findings));
  const [lead] = findings.leads;
  const ruling = lead && metered(() => judge({ ...lead, market }, court));
  if (!ruling || ruling.gain === 0) return { liesTried: findings.liesTried };
  const found = metered(() => shrinkLie(ruling, court, budget)) ?? ruling;
  return { liesTried: findings.liesTried, found };
}
