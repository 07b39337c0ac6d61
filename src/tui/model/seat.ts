// A player's place at the table. Her edits are dated, so that a what-if can replay them.
import type { ExternalStrategy } from '../../agents/strategy.js';
import type { Market } from '../../market/model/auction.js';
import { bestFirst, sameBids, type Bids } from '../../market/model/bids.js';
import { declarationSpaceOf, type DeclarationSpace } from '../../market/model/declarations.js';
import { marketsByRound } from '../../market/scenario/family.js';
import { rosterOf } from '../../market/scenario/roster.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import type { Playable } from './playable.js';

interface Edit {
  readonly fromRound: number;
  /** A declaration stands only for the type that it was written for. */
  readonly type: Bids;
  readonly rows: Bids;
}

/** What she is about to declare. `rows` keep their places while she edits, and hidden ones are 0. */
export interface Draft {
  readonly round: number;
  readonly market: Market;
  readonly type: Bids;
  readonly space: DeclarationSpace;
  readonly rows: Bids;
}

export class Seat {
  private edits: Edit[] = [];
  private lastAsked = 0;
  private readonly marketOf: (round: number) => Market;

  constructor(
    scenario: Scenario,
    readonly bidder: number,
  ) {
    const trueMarketOf = marketsByRound(scenario);
    this.marketOf = (round) => rosterOf(scenario).seated(trueMarketOf(round));
  }

  /** The same run from its first round, with her in it. */
  join(playable: Playable): Playable {
    const { scenario, strategies } = playable;
    let name = 'you';
    for (let copy = 2; strategies.some((other) => other.name === name); copy++)
      name = `you ${copy}`;
    this.lastAsked = 0;
    const strategy: ExternalStrategy = {
      name,
      create: () => ({
        declare: ({ round, type }) => {
          this.lastAsked = round;
          return bestFirst(this.rowsFor(round, type));
        },
      }),
    };
    const seated = { ...scenario.bidders[this.bidder]!, strategy: { external: name } };
    return {
      ...playable,
      scenario: { ...scenario, bidders: scenario.bidders.with(this.bidder, seated) },
      strategies: [...strategies, strategy],
    };
  }

  draftAfter(roundsPlayed: number): Draft {
    const round = Math.max(roundsPlayed, this.lastAsked) + 1;
    const market = this.marketOf(round);
    const type = market.bids[this.bidder]!;
    const space = declarationSpaceOf(market, this.bidder);
    return { round, market, type, space, rows: this.rowsFor(round, type) };
  }

  write({ round, type }: Draft, rows: Bids): void {
    const earlier = this.edits.filter(({ fromRound }) => fromRound < round);
    this.edits = [...earlier, { fromRound: round, type, rows }];
  }

  forget(): void {
    this.edits = [];
  }

  private rowsFor(round: number, type: Bids): Bids {
    const stands = (edit: Edit): boolean => edit.fromRound <= round && sameBids(edit.type, type);
    return this.edits.findLast(stands)?.rows ?? type;
  }
}
