// Who belongs together in a scenario: a bidder and her false names, and the members of a cartel.
import { aliasNames, withAliases } from '../model/aliases.js';
import type { Market } from '../model/auction.js';
import { range, type Bids } from '../model/bids.js';
import { nameOf, type Bidder, type Scenario } from './scenario.js';

export const CARTEL = 'cartel';
export const FALSE_NAME = 'false-name';

/** False names are listed last, so these keep their indices. */
export function realBidders(bidders: readonly Bidder[]): readonly Bidder[] {
  const first = bidders.findIndex(({ aliasOf }) => aliasOf !== undefined);
  return first < 0 ? bidders : bidders.slice(0, first);
}

function plays({ strategy }: Bidder, name: string): boolean {
  return 'name' in strategy && nameOf(strategy) === name;
}

/** Those who play `cartel` and name none form one together. */
export function cartelOf(bidder: Bidder): string | undefined {
  return bidder.cartel ?? (plays(bidder, CARTEL) ? CARTEL : undefined);
}

/** Gives each who plays `false-name` her names, if she has none, and lets them play along. */
export function withNamesToPlay(scenario: Scenario): Scenario {
  const real = realBidders(scenario.bidders);
  const players = new Map(
    real.filter((each) => plays(each, FALSE_NAME)).map((each) => [each.name, each]),
  );
  if (players.size === 0) return scenario;
  const listed = scenario.bidders.map((bidder) => {
    const owner = bidder.aliasOf === undefined ? undefined : players.get(bidder.aliasOf);
    return owner && plays(bidder, 'truthful') ? { ...bidder, strategy: owner.strategy } : bidder;
  });
  const owners = real.flatMap(({ name, strategy }, at) =>
    players.has(name) && 'name' in strategy && !listed.some(({ aliasOf }) => aliasOf === name)
      ? range(Number(strategy.parameters.names ?? 1)).map(() => at)
      : [],
  );
  const taken = listed.map(({ name }) => name);
  const added = aliasNames(taken, owners).map((name, at): Bidder => {
    const { name: aliasOf, strategy } = real[owners[at]!]!;
    return { name, aliasOf, types: [[]], strategy };
  });
  return { ...scenario, bidders: [...listed, ...added] };
}

/** A seat is an index into the scenario's bidders, false names included. */
export class Roster {
  readonly realCount: number;
  private readonly owners = new Map<number, number>();
  private readonly names = new Map<number, number[]>();
  private readonly cartels = new Map<string, number[]>();

  private teams: Map<number, number> | undefined;

  constructor(private readonly bidders: readonly Bidder[]) {
    this.realCount = realBidders(bidders).length;
    bidders.forEach((bidder, seat) => {
      const cartel = cartelOf(bidder);
      if (bidder.aliasOf !== undefined) {
        const owner = bidders.findIndex(({ name }) => name === bidder.aliasOf);
        this.owners.set(seat, owner);
        this.names.set(owner, [...this.namesOf(owner), seat]);
      } else if (cartel !== undefined && !this.cartels.get(cartel)?.push(seat)) {
        this.cartels.set(cartel, [seat]);
      }
    });
  }

  get hasAliases(): boolean {
    return this.owners.size > 0;
  }

  ownerOf(seat: number): number {
    return this.owners.get(seat) ?? seat;
  }

  /** All the seats of whoever sits here, her own first. */
  namesOf(seat: number): readonly number[] {
    return this.names.get(this.ownerOf(seat)) ?? [seat];
  }

  /** The real bidders whose truth hers is compared with: her cartel, or she alone. */
  alliesOf(bidder: number): readonly number[] {
    const cartel = this.cartels.size > 0 ? cartelOf(this.bidders[bidder]!) : undefined;
    return cartel === undefined ? [bidder] : this.cartels.get(cartel)!;
  }

  /** The same number, from 0, for all who belong together. Undefined for a bidder on her own. */
  teamOf(seat: number): number | undefined {
    const leaderOf = (at: number): number => this.alliesOf(this.ownerOf(at))[0]!;
    const leaders = (): number[] =>
      range(this.bidders.length).flatMap((at) => (leaderOf(at) === at ? [] : leaderOf(at)));
    this.teams ??= new Map(
      [...new Set(leaders().sort((a, b) => a - b))].map((leader, team) => [leader, team]),
    );
    return this.teams.get(leaderOf(seat));
  }

  /** The true market with these false names seated, each with her owner's type. */
  seated(market: Market, aliases = [...this.owners.keys()]): Market {
    if (aliases.length === 0) return market;
    const bidderNames = [...market.bidderNames, ...aliases.map((seat) => this.bidders[seat]!.name)];
    const owners = aliases.map((seat) => this.ownerOf(seat));
    return { ...withAliases(market, owners), bidderNames };
  }

  /** What was `declared`, had these bidders told the truth, each under her own name alone. */
  withHonest(bidders: readonly number[], market: Market, declared: readonly Bids[]): Market {
    const aliases = [...this.owners.keys()].filter((seat) => !bidders.includes(this.ownerOf(seat)));
    const bids = declared.slice(0, this.realCount).concat(aliases.map((seat) => declared[seat]!));
    for (const bidder of bidders) bids[bidder] = market.bids[bidder]!;
    return { ...this.seated(market, aliases), bids };
  }
}

const rosters = new WeakMap<readonly Bidder[], Roster>();

export function rosterOf({ bidders }: Pick<Scenario, 'bidders'>): Roster {
  return rosters.get(bidders) ?? rosters.set(bidders, new Roster(bidders)).get(bidders)!;
}
