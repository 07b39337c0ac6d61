// The auctioneer and the inspector, as parties on the bus.
import { auctionWith, awardedBids, type Allocate, type Market } from '../market/model/auction.js';
import type { Bids } from '../market/model/bids.js';
import { keyedCoins, type Coins } from '../market/chance/coins.js';
import type { Scenario } from '../market/scenario/scenario.js';
import type { Step } from '../market/model/step.js';
import { verify, type Conduct } from '../verifier/verifier.js';
import type { Bus } from './bus.js';
import type { Allocation } from './events.js';

export function seatAuctioneer(
  bus: Bus,
  allocate: Allocate,
  coinsOf: (round: number) => Coins,
  explains: boolean,
): void {
  let market: Market;
  let declarations: (Bids | undefined)[];

  bus.on('opened', (event) => ([market, declarations] = [event.market, []]));
  bus.on('declared', ({ round, bids }) => {
    if (declarations.push(bids) < market.bids.length) return;
    const auction = auctionWith(
      market,
      declarations.map((declared) => declared ?? []),
    );
    const explain = (step: Step): void => bus.publish({ type: 'explained', round, step });
    const awards = allocate(auction, coinsOf(round), explains ? explain : undefined);
    const sittingOut = declarations.map((declared) => declared === undefined);
    bus.publish({
      type: 'allocated',
      allocation: { round, market, auction, sittingOut, awards: awardedBids(auction, awards) },
    });
  });
}

export function conductOf({ market, auction, awards }: Allocation, bidder: number): Conduct {
  return { type: market.bids[bidder]!, declared: auction.bids[bidder]!, award: awards[bidder]! };
}

export function inspectionCoins(seed: number, round: number): Coins {
  return keyedCoins([seed, 'inspection', round]);
}

export function seatInspector(bus: Bus, { verifier, seed }: Scenario): void {
  bus.on('allocated', ({ allocation }) => {
    const inspections = inspectionCoins(seed, allocation.round);
    const checks = allocation.market.bidderNames.map((name, bidder) =>
      verify(verifier, conductOf(allocation, bidder), inspections, name),
    );
    bus.publish({ type: 'verified', allocation, checks });
  });
}
