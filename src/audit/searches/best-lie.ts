// One bidder's best response in the audit: the judge confirms it, and `findings` record every lie.
import { valuationOf } from '../../kinds/registry.js';
import type { Draws } from '../../market/chance/coins.js';
import type { Market } from '../../market/model/auction.js';
import type { Bids } from '../../market/model/bids.js';
import type { Valuation } from '../../market/model/valuation.js';
import type { Verifier } from '../../verifier/verifier.js';
import { BestResponse, type Observation, type Response } from '../best-response.js';
import {
  isCovered,
  offerSuspect,
  offerTemptation,
  resultOfUnpaid,
  type Findings,
  type LieResult,
  type Suspect,
} from '../findings.js';
import { judge, type Game } from '../judge.js';
import { honestUtilityOf, playFor, type Outcome, type Play } from '../outcome.js';
import { hasPolicy, inspectingAlways, stakesOf } from '../temptations.js';

export class BestLie {
  readonly valuation: Valuation;
  readonly play: Play;
  readonly response: BestResponse;
  /** Set if there is a policy to advise on. */
  private readonly inspector: Verifier | undefined;

  constructor(
    private readonly market: Market,
    private readonly bidder: number,
    readonly game: Game,
    private readonly findings: Findings,
  ) {
    const { verifier, notion, rule, random } = game;
    this.valuation = valuationOf(market, bidder);
    this.inspector = hasPolicy(verifier) ? inspectingAlways(verifier) : undefined;
    this.play = playFor(market, bidder, rule);
    this.response = new BestResponse({
      valuation: this.valuation,
      honest: market.bids[bidder]!,
      verifier,
      notion,
      confirm: (seeming) => this.confirm(seeming),
      track: { play: this.play, random },
    });
  }

  weigh(held: Outcome, lying: Outcome, draws?: Observation['draws']): LieResult {
    const baseline = honestUtilityOf(this.valuation, held, this.game.verifier);
    const observed = { held, baseline, lying, draws };
    return this.resultOf(observed, this.response.weigh(observed));
  }

  /** What became of a lie that her response has weighed. */
  resultOf(observed: Observation, pays: boolean): LieResult {
    const { verifier } = this.game;
    if (this.inspector) this.noteTemptation(observed, this.inspector);
    return pays
      ? 'paid'
      : resultOfUnpaid(this.valuation, observed.baseline, observed.lying, verifier);
  }

  private suspect(lie: Bids, gain: number, draws?: Draws): Suspect {
    return { members: [{ bidder: this.bidder, lie }], draws: [...(draws ?? [])], gain };
  }

  private confirm(seeming: Response): number {
    const suspect = this.suspect(seeming.lie, seeming.gain, seeming.draws);
    const { gain } = judge({ ...suspect, market: this.market }, this.game);
    if (gain > 0) offerSuspect(this.findings, { ...suspect, gain });
    return gain;
  }

  private noteTemptation({ held, lying, draws }: Observation, inspector: Verifier): void {
    const stakes = stakesOf(this.valuation, held, lying, inspector);
    if (!stakes || isCovered(stakes, this.findings)) return;
    const suspect = this.suspect(lying.declared, stakes.uncheckedGain, draws?.());
    offerTemptation(this.findings, { ...suspect, stakes });
  }
}
