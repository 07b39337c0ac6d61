// The one place that decides whether a lie pays. The searches only bring it suspects.
import type { Allocate, Market } from '../market/model/auction.js';
import { worthOfAward, type Bid, type Bids } from '../market/model/bids.js';
import { pinnedCoins, streamedCoins } from '../market/chance/coins.js';
import { Moments } from '../market/chance/expectation.js';
import type { Random } from '../market/chance/random.js';
import type { Notion, VerifierSettings } from '../market/scenario/scenario.js';
import { auditUtility, canExpel, overstates } from '../verifier/verifier.js';
import {
  averageOf,
  certain,
  exactOutcome,
  gainOver,
  playFor,
  utilityOf,
  worthOf,
} from './outcome.js';
import type { Outcome, Play } from './outcome.js';

/** Plain data, so that it can cross from a worker and rest in a checkpoint. */
export interface Case {
  readonly market: Market;
  readonly bidder: number;
  readonly lie: Bids;
  /** The coins, under the notion `universal`. */
  readonly draws: readonly (readonly [string, number])[];
}

export interface Court {
  readonly allocate: Allocate;
  readonly verifier: VerifierSettings;
  readonly notion: Notion;
  /** The source of fresh coins. */
  readonly random: Random;
}

export interface Ruling extends Case {
  readonly honest: Outcome;
  readonly lying: Outcome;
  readonly honestUtility: number;
  readonly lyingUtility: number;
  /** 0 unless the lie pays. */
  readonly gain: number;
  /** Set if the expectation was sampled. */
  readonly samples?: number;
}

const SAMPLE_STAGES = [256, 1024, 4096, 16_384, 65_536];
const ERROR_CHANCE = 1e-9;

/** That a sampled conviction is right, over all stages of sampling. */
export const CONFIDENCE = 1 - ERROR_CHANCE;

export function judge(suspect: Case, court: Court): Ruling {
  const { market, bidder, lie } = suspect;
  const type = market.bids[bidder]!;
  const play = playFor(market, bidder, court.allocate);

  function rule(honest: Outcome, lying: Outcome, draws: Case['draws']): Ruling {
    const honestUtility = worthOf(type, honest);
    const lyingUtility = utilityOf(type, lying, court.verifier);
    const gain = gainOver(honestUtility, type, lying, court);
    return { market, bidder, lie, draws, honest, lying, honestUtility, lyingUtility, gain };
  }

  if (court.notion === 'universal') {
    const coins = pinnedCoins(new Map(suspect.draws));
    const honest = certain(type, play(type, coins));
    return rule(honest, certain(lie, play(lie, coins)), [...coins.draws]);
  }
  const honest = exactOutcome(play, type);
  const lying = honest && exactOutcome(play, lie);
  if (honest && lying) return rule(honest, lying, []);

  const { truths, lies, proven } = sampleBoth(play, type, lie, court);
  const ruling = rule(averageOf(type, truths), averageOf(lie, lies), []);
  return { ...ruling, gain: proven ? ruling.gain : 0, samples: lies.length };
}

/** Samples until an empirical Bernstein bound (Maurer and Pontil) proves a gain, or hope is gone. */
function sampleBoth(
  play: Play,
  type: Bids,
  lie: Bids,
  { verifier, random }: Court,
): { truths: (Bid | null)[]; lies: (Bid | null)[]; proven: boolean } {
  const result = { truths: [] as (Bid | null)[], lies: [] as (Bid | null)[], proven: false };
  // No sample can rule out a rare branch on which she would be expelled.
  const provable = !canExpel(verifier) || !lie.some((bid) => overstates(type, bid));
  const spread = 2 * (type[0]?.value ?? 0) + verifier.inspect * verifier.fine;
  const log = Math.log((2 * SAMPLE_STAGES.length) / ERROR_CHANCE);
  const gains = new Moments();
  for (const samples of SAMPLE_STAGES) {
    while (gains.count < samples) {
      const coins = streamedCoins(random);
      const [honestAward, award] = [play(type, coins), play(lie, coins)];
      result.truths.push(honestAward);
      result.lies.push(award);
      gains.add(
        auditUtility(verifier, { type, declared: lie, award }) - worthOfAward(type, honestAward),
      );
    }
    const margin = (count: number): number =>
      Math.sqrt((2 * gains.variance * log) / count) + (7 * spread * log) / (3 * (count - 1));
    if (!provable || !(gains.mean > margin(SAMPLE_STAGES.at(-1)!))) break;
    if (gains.mean > margin(samples)) return { ...result, proven: true };
  }
  return result;
}
