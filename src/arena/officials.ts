// The auctioneer and the inspector, as parties on the bus.
import { valuationOf } from '../kinds/registry.js';
import { keyedCoins, type Coins } from '../market/chance/coins.js';
import { awardsOf, type Allocator } from '../market/model/allocator.js';
import { auctionWith } from '../market/model/auction.js';
import type { Bids } from '../market/model/bids.js';
import type { Step } from '../market/model/step.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { verify } from '../verifier/verifier.js';
import type { Bus } from './bus.js';
import type { Opening } from './events.js';

export function seatAuctioneer(
  bus: Bus,
  rule: Allocator,
  coinsOf: (round: number) => Coins,
  explains: boolean,
): void {
  let opening: Opening;
  let declarations: (Bids | undefined)[];

  bus.on('opened', (event) => ([opening, declarations] = [event, []]));
  bus.on('declared', ({ round, bids }) => {
    const { market, trueMarket } = opening;
    if (declarations.push(bids) < market.bids.length) return;
    const auction = auctionWith(
      market,
      declarations.map((declared) => declared ?? []),
    );
    const explain = (step: Step): void => bus.publish({ type: 'explained', round, step });
    const awards = awardsOf(rule, auction, coinsOf(round), explains ? explain : undefined);
    const sittingOut = declarations.map((declared) => declared === undefined);
    bus.publish({
      type: 'allocated',
      allocation: { round, market, trueMarket, auction, sittingOut, awards },
    });
  });
}

export function inspectionCoins(seed: number, round: number): Coins {
  return keyedCoins([seed, 'inspection', round]);
}

export function seatInspector(
  bus: Bus,
  verifier: VerifierSettings,
  coinsOf: (round: number) => Coins,
): void {
  bus.on('allocated', ({ allocation }) => {
    const { round, market, auction, awards } = allocation;
    const inspections = coinsOf(round);
    const checks = market.bidderNames.map((name, at) => {
      const conduct = {
        valuation: valuationOf(market, at),
        declared: auction.bids[at]!,
        award: awards[at]!,
      };
      return verify(verifier, conduct, inspections, name);
    });
    bus.publish({ type: 'verified', allocation, checks });
  });
}
