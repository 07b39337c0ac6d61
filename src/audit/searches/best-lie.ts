// One bidder's best response in the audit: the judge confirms it, and `findings` hear of every lie.
import { valuationOf } from '../../kinds/registry.js';
import type { Market } from '../../market/model/auction.js';
import type { Valuation } from '../../market/model/valuation.js';
import { BestResponse, type Response, type Sight } from '../best-response.js';
import {
  offerSuspect,
  offerTemptation,
  resultOfUnpaid,
  type Findings,
  type LieResult,
  type Suspect,
} from '../findings.js';
import { judge, type Game } from '../judge.js';
import { playFor, type Play } from '../outcome.js';
import { hasPolicy, isCovered, stakesOf } from '../temptations.js';

export class BestLie {
  readonly valuation: Valuation;
  readonly play: Play;
  readonly response: BestResponse;

  constructor(
    private readonly market: Market,
    private readonly bidder: number,
    readonly game: Game,
    private readonly findings: Findings,
  ) {
    const { verifier, notion, rule, random } = game;
    this.valuation = valuationOf(market, bidder);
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

  weigh(baseline: number, lying: Sight['lying'], draws?: Sight['draws']): LieResult {
    const sight = { baseline, lying, draws };
    return this.resultOf(sight, this.response.weigh(sight));
  }

  /** What became of a lie that her response has weighed. */
  resultOf(sight: Sight, pays: boolean): LieResult {
    const { verifier } = this.game;
    if (hasPolicy(verifier)) this.noteTemptation(sight);
    return pays ? 'paid' : resultOfUnpaid(this.valuation, sight.baseline, sight.lying, verifier);
  }

  private suspect({ lie, gain, draws }: Response): Suspect {
    return { members: [{ bidder: this.bidder, lie }], draws: [...(draws ?? [])], gain };
  }

  private confirm(seeming: Response): number {
    const suspect = this.suspect(seeming);
    const { gain } = judge({ ...suspect, market: this.market }, this.game);
    if (gain > 0) offerSuspect(this.findings, { ...suspect, gain });
    return gain;
  }

  private noteTemptation({ baseline, lying, draws }: Sight): void {
    const stakes = stakesOf(baseline, this.valuation, lying, this.game.verifier);
    if (!stakes || isCovered(stakes, this.findings.temptations)) return;
    const suspect = this.suspect({ lie: lying.declared, gain: stakes.lure, draws: draws?.() });
    offerTemptation(this.findings, { ...suspect, stakes });
  }
}
