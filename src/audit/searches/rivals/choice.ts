// Her best single lie is chosen on some draws. Only then is it measured and judged, on fresh ones.
import type { Lie } from '../../../kinds/lies/catalogue.js';
import { Random } from '../../../market/chance/random.js';
import type { Market } from '../../../market/model/auction.js';
import type { Bid, Bids } from '../../../market/model/bids.js';
import { risksExpulsion } from '../../../verifier/utility.js';
import {
  count,
  offerResponse,
  offerSuspect,
  recountAsPaid,
  resultOfUnpaid,
  type Findings,
  type LieResult,
} from '../../findings.js';
import { judge, type Game } from '../../judge.js';
import { likeliestAward } from '../../outcome.js';
import { shrinkLiesWhile } from '../../shrink.js';
import { raceLies } from '../race.js';
import { Prospects, type Performance } from './prospects.js';

/** Every lie meets all draws if there are at most this many, and otherwise the same few samples. */
const FEW_DRAWS = 512;
export const FIRST_SAMPLES = 32;
const RUNNERS = 12;
// Measuring a lie that does not pay should cost less than the search did.
const SAMPLES_PER_LIE = 8;
const SHRINKING_SAMPLES = 256;
const SHRINKING_STEPS = 12;

interface Entry extends Lie {
  readonly seen: Performance;
  readonly counted: LieResult;
}

function bestFirst({ seen: a }: Entry, { seen: b }: Entry): number {
  return b.gain - a.gain || a.mean('hurts') - b.mean('hurts');
}

export class Choice {
  private readonly prospects: Prospects;
  private readonly isExact: boolean;
  private best: Entry | undefined;
  /** Those that helped on some sample. */
  private readonly hopefuls: Entry[] = [];
  private lies = 0;
  private isObvious = false;

  /** `market` holds the type that she has. A grid is `thorough`: it samples only if it must. */
  constructor(
    private readonly market: Market,
    private readonly bidder: number,
    private readonly game: Game,
    private readonly findings: Findings,
    thorough = false,
  ) {
    this.prospects = new Prospects(market, bidder, game);
    const { exact } = this.prospects;
    this.isExact = exact !== undefined && (thorough || exact.draws <= FEW_DRAWS);
  }

  /** Returns what it most often wins. */
  weigh(lie: Lie): Bid | null {
    const { prospects, findings } = this;
    const { valuation, exact, game } = prospects;
    const seen = this.isExact
      ? prospects.afresh(lie.bids)
      : prospects.onSamples(lie.bids, FIRST_SAMPLES);
    findings.coinsLeftOver ||= seen.samples > 0;
    const pays = seen.gain > 0 && seen.samples === 0;
    const counted = pays
      ? 'paid'
      : resultOfUnpaid(valuation, seen.mean('honest'), seen.outcome, game.verifier);
    count(findings, lie.kind, counted);
    this.lies++;
    if (exact) this.isObvious ||= seen.best > exact.best || this.isSafer(seen);
    const isReckless = !exact && risksExpulsion(game.verifier, lie.bids, valuation);
    const entry = { ...lie, seen, counted } as const;
    if (!isReckless && seen.gain > -Infinity) {
      if (!this.best || bestFirst(entry, this.best) < 0) this.best = entry;
      if (seen.samples > 0 && seen.mean('helps') > 0) this.hopefuls.push(entry);
    }
    return likeliestAward(seen.outcome);
  }

  /** `isOwnType` says that she has the type of the audit's own market. */
  conclude(seed: number, isOwnType: boolean): void {
    const { prospects, market, bidder, findings } = this;
    const { play, valuation, honest, honestUtility } = prospects;
    const runners = this.hopefuls.sort(bestFirst).slice(0, RUNNERS);
    const winner = prospects.exact
      ? [...runners, ...(this.best ? [this.best] : [])]
          .map((entry) => ({ ...entry, seen: prospects.afresh(entry.bids) }))
          .sort(bestFirst)[0]
      : raceLies(runners, { ...prospects.game, play, valuation, held: honest, honestUtility })?.lie;
    const chosen = winner ?? this.best;
    const isSuspect = winner !== undefined && (!prospects.exact || winner.seen.gain > 0);
    const lie = chosen && (isSuspect ? this.simplified(chosen.bids) : chosen.bids);
    const members = lie ? [{ bidder, lie }] : [];
    // The audit's final check uses these same coins, so it will reach the same verdict.
    const judgement = isSuspect
      ? judge({ market, members, draws: [] }, { ...this.game, random: new Random(seed, 'confirm') })
      : undefined;
    const gain = judgement?.gain ?? 0;
    if (gain > 0) {
      recountAsPaid(findings, chosen!.kind, chosen!.counted);
      offerSuspect(findings, { members, draws: [], gain, market: isOwnType ? undefined : market });
    }
    const fresh =
      lie && prospects.afresh(lie, isSuspect ? undefined : SAMPLES_PER_LIE * (this.lies + 3));
    offerResponse(findings, bidder, {
      gain,
      obvious: prospects.exact && this.isObvious,
      best: fresh && {
        type: valuation.type,
        lie: fresh.lie,
        averageGain: gain || fresh.gain,
        helps: fresh.mean('helps'),
        hurts: fresh.mean('hurts'),
        draws: fresh.samples || undefined,
      },
    });
  }

  private isSafer(seen: Performance): boolean {
    const { prospects } = this;
    const { worst } = prospects.exact!;
    if (seen.worst <= worst || seen.samples === 0) return seen.worst > worst;
    if (!prospects.mayBeSafer(seen.lie)) return false;
    const all = prospects.afresh(seen.lie);
    return all.samples === 0 && all.worst > worst;
  }

  private simplified(start: Bids): Bids {
    const { prospects, market, bidder } = this;
    const gainOf = (lie: Bids): number =>
      (prospects.exact ? prospects.afresh(lie) : prospects.onSamples(lie, SHRINKING_SAMPLES)).gain;
    const gain = gainOf(start);
    let steps = SHRINKING_STEPS * (this.isExact ? 8 : 1);
    const { members } = shrinkLiesWhile(
      { market, members: [{ bidder, lie: start }], draws: [] },
      (candidate) => (steps--, gainOf(candidate.members[0]!.lie) >= gain ? candidate : undefined),
      () => steps <= 0,
    );
    return members[0]!.lie;
  }
}
