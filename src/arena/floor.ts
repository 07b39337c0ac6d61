// The agents' side of the bus. It routes by index, and shows each agent only what is hers to see.
import { Agent, type AgentStatus } from '../agents/agent.js';
import type { AgentView, OwnResult, Tactic } from '../agents/strategy.js';
import { keyedCoins, type Coins } from '../market/chance/coins.js';
import { Random } from '../market/chance/random.js';
import { awardTo, type Allocator } from '../market/model/allocator.js';
import {
  auctionWith,
  deviate,
  honestOf,
  type Auction,
  type Market,
} from '../market/model/auction.js';
import type { Bid, Bids } from '../market/model/bids.js';
import { declarationSpaceOf } from '../market/model/declarations.js';
import type { Step } from '../market/model/step.js';
import { familyOf } from '../market/scenario/family.js';
import { rosterOf } from '../market/scenario/roster.js';
import type { Scenario } from '../market/scenario/scenario.js';
import { longestBan } from '../verifier/ban.js';
import type { Check, Verifier } from '../verifier/verifier.js';
import type { Bus } from './bus.js';
import { seatMeetings } from './meetings.js';
import type { Inspection } from './officials.js';

/** A class, since an object with a getter of its own is slow to make. */
class Settlement implements OwnResult {
  constructor(
    readonly award: Bid | null,
    readonly caught: boolean,
    readonly utility: number,
    private readonly check: Check,
  ) {}

  get inspected(): boolean {
    return this.check.wasInspected();
  }
}

/** Returns a way to ask where each agent stands. */
export function seatAgents(
  bus: Bus,
  scenario: Scenario,
  tactics: readonly Tactic[],
  rule: Allocator,
  inspection: Inspection,
): () => AgentStatus[] {
  const { seed } = scenario;
  const roster = rosterOf(scenario);
  const agents = Agent.allOf(tactics);
  const statuses = (): AgentStatus[] => agents.map((agent) => agent.status());
  let lastDeclarations: readonly Bids[] = agents.map(() => []);
  let market: Market;
  let trueMarket: Market;
  let lastRound: Auction;
  let steps: Step[] = [];
  let checks: readonly Check[] = [];
  let catches: readonly number[];
  let domains: readonly (readonly Bids[])[] | undefined;

  function game(): { rule: Allocator; verifier: Verifier } {
    const { verifier } = inspection;
    return { rule: verifier.watching(rule), verifier };
  }

  const rules: AgentView['rules'] = () => ({
    market: { ...market, bids: lastDeclarations },
    ...game(),
  });

  function viewFor(bidder: number, round: number): AgentView {
    const seen = lastRound;
    const samples: Coins[] = [];
    return {
      round,
      rounds: scenario.rounds,
      bidder,
      schedule:
        scenario.bidders[bidder]!.isScheduled && (domains ??= familyOf(scenario).domains)[bidder],
      rules,
      type: market.bids[bidder]!,
      honest: honestOf(market, bidder),
      // Which goods are contested must come from what was declared, and not from her rivals' types.
      latitude: declarationSpaceOf(
        market.form?.length
          ? { ...market, bids: seen.bids.with(bidder, market.bids[bidder]!) }
          : market,
        bidder,
      ),
      verifier: scenario.verifier,
      lastRound: seen,
      catches,
      whatIf(declaration, sample = 0) {
        const name = seen.bidderNames[bidder]!;
        const coins = (samples[sample] ??= keyedCoins([seed, 'what-if', name, round, sample]));
        return awardTo(bidder, game().rule, deviate(seen, bidder, declaration), coins);
      },
    };
  }

  // One agent for each delivery, so that a screen can breathe between slow thinkers.
  function ask(bidder: number, round: number): void {
    const bids = agents[bidder]!.ask(honestOf(market, bidder), () => viewFor(bidder, round));
    bus.publish({ type: 'declared', round, bidder, bids });
  }

  const confer = seatMeetings(bus, roster, tactics, {
    takesPart: (seat) => agents[seat]!.takesPart,
    viewFor(seat, present, round) {
      const random = new Random(seed, 'meeting', market.bidderNames[seat]!, round);
      const seen = roster.withHonest([roster.ownerOf(seat)], trueMarket, lastDeclarations);
      return {
        round,
        seat,
        present,
        market: seen,
        game: { ...game(), notion: 'expectation', random },
      };
    },
    adjourn: (round) => ask(0, round),
  });

  bus.on('opened', (event) => {
    ({ market, trueMarket } = event);
    lastRound = auctionWith(market, lastDeclarations);
    steps = [];
    catches = agents.map((_, seat) => (checks[seat]?.penalty ? 1 : 0));
    for (const agent of agents) agent.open();
    confer(event.round);
  });
  bus.on('declared', ({ bidder, round }) => {
    agents[bidder]!.handIn();
    if (bidder + 1 < agents.length) ask(bidder + 1, round);
  });
  bus.on('explained', ({ step }) => steps.push(step));
  bus.on('allocated', ({ allocation }) => (lastDeclarations = allocation.auction.bids));
  bus.on('verified', (event) => ({ checks } = event));
  bus.on('settled', ({ result }) => {
    result.bidders.forEach(({ award, caught, utility, realisedUtility }, seat) => {
      // A ban falls on her, and so on all her names.
      const penalties =
        caught || roster.hasAliases
          ? roster.namesOf(seat).flatMap((name) => checks[name]!.penalty ?? [])
          : [];
      const isCaught = penalties.length > 0;
      const own = new Settlement(award, isCaught, realisedUtility ?? utility, checks[seat]!);
      agents[seat]!.settle(own, isCaught ? longestBan(penalties) : 0);
    });
    const record = { ...result, steps, agents: statuses() };
    if (result.round === scenario.rounds) for (const tactic of tactics) tactic.finish?.();
    bus.publish({ type: 'closed', record });
  });
  return statuses;
}
