// The auctioneer and the inspector, as parties on the bus.
import { valuationOf } from '../kinds/registry.js';
import { keyedCoins, type Coins } from '../market/chance/coins.js';
import { roundOf, type Allocator } from '../market/model/allocator.js';
import { auctionWith } from '../market/model/auction.js';
import type { Bids } from '../market/model/bids.js';
import type { Step } from '../market/model/step.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { NO_OFFENCES, offencesAfter, verifierAfter, type Offences } from '../verifier/offences.js';
import { verifierFor, type Conduct, type Verifier } from '../verifier/verifier.js';
import type { Bus } from './bus.js';
import type { Allocation, Opening } from './events.js';

export function seatAuctioneer(
  bus: Bus,
  rule: Allocator,
  coinsOf: (round: number) => Coins,
  explains: boolean,
): void {
  let opening: Opening;
  let declarations: (Bids | undefined)[];
  let allocation: Allocation;
  let unexplained: Step[];

  function announce(): void {
    const step = unexplained.pop();
    bus.publish(
      step
        ? { type: 'explained', round: allocation.round, step }
        : { type: 'allocated', allocation },
    );
  }

  bus.on('opened', (event) => ([opening, declarations] = [event, []]));
  bus.on('declared', ({ round, bids }) => {
    const { market, trueMarket } = opening;
    if (declarations.push(bids) < market.bids.length) return;
    const auction = auctionWith(
      market,
      declarations.map((declared) => declared ?? []),
    );
    const steps: Step[] = [];
    const explain = explains ? (step: Step) => steps.push(step) : undefined;
    const { awards, memory } = roundOf(rule, auction, coinsOf(round), explain);
    const sittingOut = declarations.map((declared) => declared === undefined);
    allocation = { round, market, trueMarket, auction, sittingOut, awards, memory };
    unexplained = steps.reverse();
    announce();
  });
  bus.on('explained', announce);
}

export function inspectionCoins(seed: number, round: number): Coins {
  return keyedCoins([seed, 'inspection', round]);
}

export function conductIn({ market, auction, awards }: Allocation, seat: number): Conduct {
  return {
    valuation: valuationOf(market, seat),
    declared: auction.bids[seat]!,
    award: awards[seat]!,
  };
}

/** The record of offences, and the verifier that goes by it, as they stood when this round opened. */
export interface Inspection {
  readonly offences: Offences;
  readonly verifier: Verifier;
}

export function seatInspector(
  bus: Bus,
  settings: VerifierSettings,
  coinsOf: (round: number) => Coins,
): Inspection {
  const now = { offences: NO_OFFENCES, verifier: verifierFor(settings) };
  let latest = NO_OFFENCES;
  bus.on('opened', ({ round, market }) => {
    now.offences = latest;
    now.verifier = verifierAfter(settings, latest, round, market.bidderNames);
  });
  bus.on('allocated', ({ allocation }) => {
    const { round, market } = allocation;
    const conducts = market.bidderNames.map((_, seat) => conductIn(allocation, seat));
    const checks = now.verifier.check(conducts, market.bidderNames, coinsOf(round));
    latest = offencesAfter(latest, round, market.bidderNames, checks);
    bus.publish({ type: 'verified', allocation, checks });
  });
  return now;
}
