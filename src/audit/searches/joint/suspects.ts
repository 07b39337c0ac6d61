import type { Deviation } from '../../../market/model/deviation.js';
import { offerSuspect, type Findings, type LieResult } from '../../findings.js';
import { judge, type Game, type Judgement } from '../../judge.js';
import { essential } from './essential.js';
import type { Attempt } from './joint-lie.js';

// A sampled suspect is dear to clear, so the later ones must look clearly better.
const SUSPICION_MARGIN = 1.5;

/** Brings the deviations that seem to pay before the judge, and keeps the best in `findings`. */
export class Suspects {
  /** The latest. */
  conviction: Judgement | undefined;
  /** Has the judge cleared one? That was sampling noise. */
  hasErred = false;
  /** By members, what a deviation must seem to gain to be news, and whether one has paid. */
  private readonly records = new Map<string, { bar: number; hasPaid: boolean }>();

  constructor(
    private readonly game: Game,
    private readonly findings?: Findings,
  ) {}

  weigh(
    { market, members, gain: seeming, unpaid }: Attempt,
    draws: () => Deviation['draws'],
  ): LieResult {
    if (seeming <= 0) return unpaid;
    const key = members.map(({ bidder }) => bidder).join();
    const record = this.records.get(key) ?? { bar: 0, hasPaid: false };
    this.records.set(key, record);
    if (seeming > record.bar) {
      const judgement = judge({ market, members, draws: draws() }, this.game);
      const pays = judgement.gain > 0;
      record.bar = pays ? Math.max(seeming, judgement.gain) : seeming * SUSPICION_MARGIN;
      record.hasPaid ||= pays;
      this.hasErred ||= !pays;
      if (pays) this.convict(essential(judgement, this.game));
    }
    return record.hasPaid ? 'paid' : unpaid;
  }

  private convict(judgement: Judgement): void {
    this.conviction = judgement;
    const members = judgement.members.map(({ bidder, lie }) => ({ bidder, lie }));
    if (this.findings)
      offerSuspect(this.findings, { members, draws: judgement.draws, gain: judgement.gain });
  }
}
