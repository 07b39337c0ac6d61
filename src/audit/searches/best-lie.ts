import type { Lie } from '../../kinds/lies/catalogue.js';
import { valuationOf } from '../../kinds/registry.js';
import type { Draws } from '../../market/chance/coins.js';
import type { Market } from '../../market/model/auction.js';
import type { Bids } from '../../market/model/bids.js';
import type { Valuation } from '../../market/model/valuation.js';
import { canExpel, overstatedIn } from '../../verifier/verifier.js';
import {
  offerSuspect,
  offerTemptation,
  recountAsPaid,
  resultOfUnpaid,
  type Findings,
  type LieResult,
  type Suspect,
} from '../findings.js';
import { judge, type Game } from '../judge.js';
import { gainOver, playFor, utilityOf, worthOf, type Outcome, type Play } from '../outcome.js';
import { raceLies } from './race.js';

// A sampled suspect is dear to clear, so the later ones must look clearly better.
const SUSPICION_MARGIN = 1.5;
const RACING_LIES = 8;

/** Weighs one bidder's lies, and keeps her best in `findings`. */
export class BestLie {
  readonly valuation: Valuation;
  /** Of the lies that were only sampled, those that seemed best. */
  private readonly promising: (Lie & { readonly result: LieResult; readonly gain: number })[] = [];
  readonly play: Play;
  private bar = 0;
  private hasPaid = false;

  constructor(
    private readonly market: Market,
    private readonly bidder: number,
    readonly game: Game,
    private readonly findings: Findings,
  ) {
    this.valuation = valuationOf(market, bidder);
    this.play = playFor(market, bidder, game.rule);
  }

  private suspect(lie: Bids, gain: number, draws?: Draws): Suspect {
    return { members: [{ bidder: this.bidder, lie }], draws: [...(draws ?? [])], gain };
  }

  private convicts(suspect: Suspect): boolean {
    const { gain } = judge({ ...suspect, market: this.market }, this.game);
    this.bar = gain > 0 ? Math.max(suspect.gain, gain) : suspect.gain * SUSPICION_MARGIN;
    if (gain > 0) offerSuspect(this.findings, { ...suspect, gain });
    this.hasPaid ||= gain > 0;
    return gain > 0;
  }

  weigh(honestUtility: number, lying: Outcome, draws?: () => Draws | undefined): LieResult {
    const seeming = gainOver(honestUtility, this.valuation, lying, this.game);
    if (seeming > this.bar) this.convicts(this.suspect(lying.declared, seeming, draws?.()));
    return seeming > 0 && this.hasPaid ? 'paid' : this.unpaid(honestUtility, lying, draws);
  }

  /** For a lie whose outcome is only a rough estimate. `race` decides among them. */
  shortlist(lie: Lie, honestUtility: number, lying: Outcome): LieResult {
    const { valuation, game, promising } = this;
    const gain = utilityOf(valuation, lying, game.verifier) - honestUtility;
    // No sample could clear a lie that might get her expelled.
    const isProvable = !canExpel(game.verifier) || !overstatedIn(lying.declared, valuation);
    const result = this.unpaid(honestUtility, lying);
    // Lies that fare exactly alike mostly differ in bids that never come into play.
    if (isProvable && gain !== 0 && promising.every((other) => other.gain !== gain)) {
      promising.push({ ...lie, result, gain });
      promising.sort((a, b) => b.gain - a.gain).splice(RACING_LIES);
    }
    return result;
  }

  race(): void {
    const winner = raceLies(this.promising, this.play, this.valuation, this.game);
    if (winner && this.convicts(this.suspect(winner.bids, 0)))
      recountAsPaid(this.findings, winner.kind, winner.result);
  }

  private unpaid(
    honestUtility: number,
    lying: Outcome,
    draws?: () => Draws | undefined,
  ): LieResult {
    const { valuation, findings } = this;
    const result = resultOfUnpaid(valuation, honestUtility, lying, this.game.verifier);
    const forgone = result === 'deterred' ? worthOf(valuation, lying) - honestUtility : 0;
    if (forgone > (findings.temptation?.gain ?? 0))
      offerTemptation(findings, this.suspect(lying.declared, forgone, draws?.()));
    return result;
  }
}
