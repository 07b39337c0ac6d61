import type { Observable, Subscription } from 'rxjs';
import type { AgentStatus } from '../agents/agent.js';
import { strategyNamed } from '../agents/registry.js';
import { TELL_THE_TRUTH, truthful } from '../agents/strategies/truthful.js';
import type { ExternalStrategy, Tactic } from '../agents/strategy.js';
import type { Coins } from '../market/chance/coins.js';
import { Random } from '../market/chance/random.js';
import type { Allocator } from '../market/model/allocator.js';
import type { Market } from '../market/model/auction.js';
import { marketsByRound, mechanismCoins } from '../market/scenario/family.js';
import { rosterOf } from '../market/scenario/roster.js';
import { nameOf, type Bidder, type Scenario } from '../market/scenario/scenario.js';
import { InputError, quoted, refuseAbove } from '../market/validation/errors.js';
import { seatAccountant } from './accountant.js';
import { Bus } from './bus.js';
import type { ArenaEvent, EventOf, EventType, RoundRecord } from './events.js';
import { seatAgents } from './floor.js';
import { inspectionCoins, seatAuctioneer, seatInspector } from './officials.js';

// A run at either of the first two limits takes about a gigabyte.
const MOST_BIDDERS = 500_000;
const MOST_STRATEGIC = 150_000;
const MOST_PROCESSES = 64;

export interface ArenaOptions {
  /** Publish the mechanism's steps. */
  readonly explain?: boolean;
  readonly strategies?: readonly ExternalStrategy[];
  /** In place of the coins that the scenario's seed gives. */
  readonly luck?: (purpose: 'mechanism' | 'inspection', round: number) => Coins;
}

/** Plays a scenario's rounds over one bus. Nothing happens until somebody calls `step`. */
export class Arena {
  private readonly bus = new Bus();
  private readonly marketOf: (round: number) => Market;
  private round = 0;
  private coins: Coins | undefined;

  readonly events: Observable<ArenaEvent> = this.bus.events;
  /** Where each agent stands now. */
  readonly statuses: () => AgentStatus[];

  constructor(
    private readonly scenario: Scenario,
    mechanism: Allocator,
    { explain = false, strategies = [], luck }: ArenaOptions = {},
  ) {
    checkSize(scenario, strategies);
    const marketOf = marketsByRound(scenario);
    let memory: unknown;
    this.marketOf = mechanism.remember
      ? (round) => ({ ...marketOf(round), round, memory })
      : marketOf;
    if (mechanism.remember) this.bus.on('allocated', ({ allocation }) => ({ memory } = allocation));

    const coinsOf = (round: number): Coins =>
      (this.coins ??= luck?.('mechanism', round) ?? mechanismCoins(scenario, round));
    const tactics = scenario.bidders.map((bidder) => tacticOf(bidder, scenario, strategies));
    const inspectionsOf = (round: number): Coins =>
      luck?.('inspection', round) ?? inspectionCoins(scenario.seed, round);
    const inspection = seatInspector(this.bus, scenario.verifier, inspectionsOf);
    this.statuses = seatAgents(this.bus, scenario, tactics, mechanism, inspection);
    seatAuctioneer(this.bus, mechanism, coinsOf, explain);
    seatAccountant(this.bus, scenario, mechanism, { inspection, coinsOf, inspectionsOf });
  }

  /** Unlike a subscriber to `events`, a handler that throws makes `step` throw. */
  on<Type extends EventType>(type: Type, handle: (event: EventOf<Type>) => void): Subscription {
    return this.bus.on(type, handle);
  }

  get isOver(): boolean {
    return this.round === this.scenario.rounds && this.bus.isIdle;
  }

  /** Delivers one event. Returns undefined once the last round has closed. */
  step(): ArenaEvent | undefined {
    if (this.bus.isIdle) {
      if (this.round === this.scenario.rounds) {
        this.bus.complete();
        return undefined;
      }
      this.coins = undefined;
      this.round++;
      const trueMarket = this.marketOf(this.round);
      const market = rosterOf(this.scenario).seated(trueMarket);
      this.bus.publish({ type: 'opened', round: this.round, market, trueMarket });
    }
    return this.bus.deliver();
  }

  /** Steps to the end of a round. Returns undefined once there is none left. */
  playRound(): RoundRecord | undefined {
    for (let event = this.step(); event; event = this.step()) {
      if (event.type === 'closed') return event.record;
    }
    return undefined;
  }
}

export function isTruthful(strategy: Bidder['strategy']): boolean {
  return 'name' in strategy && strategy.name === truthful.name;
}

function checkSize({ bidders }: Scenario, strategies: readonly ExternalStrategy[]): void {
  const advice = 'allocate and compare take larger markets';
  refuseAbove(MOST_BIDDERS, bidders.length, 'the bidders in this run number', advice);
  const strategic = bidders.filter(({ strategy }) => !isTruthful(strategy)).length;
  refuseAbove(MOST_STRATEGIC, strategic, 'the bidders with a strategy number', 'give it to fewer');
  for (const { name } of strategies.filter(({ isProcess }) => isProcess)) {
    const players = bidders.filter(({ strategy }) => nameOf(strategy) === name).length;
    refuseAbove(MOST_PROCESSES, players, 'the bidders with a process number', 'give it to fewer');
  }
}

function tacticOf(
  { name, strategy }: Bidder,
  { goodNames, seed }: Scenario,
  externals: readonly ExternalStrategy[],
): Tactic {
  if (isTruthful(strategy)) return TELL_THE_TRUTH;
  const { parameters = {} } = strategy;
  const setting = { goodNames, parameters, random: new Random(seed, 'agent', name) };
  if ('name' in strategy) return strategyNamed(strategy.name).create(parameters, setting);
  const external = externals.find((each) => each.name === strategy.external);
  if (external) return external.create(setting);
  throw new InputError(
    `${quoted(name)} uses the external strategy ${quoted(strategy.external)}; ` +
      'name its code with --strategy or --strategy-command',
  );
}
