// The search for a lie that pays although she does not know her rivals. She does know herself, so
// each of her own types is searched apart.
import { liarViewOf, valuationOf } from '../../../kinds/registry.js';
import { streamedCoins } from '../../../market/chance/coins.js';
import type { Market } from '../../../market/model/auction.js';
import { range, sameBids } from '../../../market/model/bids.js';
import { drawRivals, typesOf, type Prior } from '../../../market/scenario/prior.js';
import type { Findings } from '../../findings.js';
import { countingRuns, type Game } from '../../judge.js';
import { likeliestLies } from '../../lies/likeliest.js';
import { forEachLie } from '../../lies/sequence.js';
import type { Attack } from '../attack.js';
import { givenMarketSearch } from '../given-market.js';
import { LONE_WALK, declarationsOf, gridSearch, type GridWalk } from '../grid.js';
import type { AuditPlan, Search } from '../search.js';
import { Choice, FIRST_SAMPLES } from './choice.js';

/** These many of her lies are tried whatever they cost. */
const FEWEST_LIES = 48;
/** She aims her values at the rivals of this many draws. */
const DRAWS_IN_VIEW = 8;

export function rivalsSearch(plan: AuditPlan, market: Market, prior: Prior): Search {
  /** Her lies are dealt to her types in turn. `share` says how many of the first so many one type gets. */
  function forEachType(
    { bidder, from, to }: { bidder: number; from: number; to: number },
    game: Game,
    findings: Findings,
    weighAll: (choice: Choice, hers: Market, share: (lies: number) => number) => void,
  ): void {
    typesOf(prior, market, bidder).forEach((type, at, { length }) => {
      const share = (lies: number): number => Math.ceil((lies - at) / length);
      if (share(from) === share(to)) return;
      const hers = { ...market, bids: market.bids.with(bidder, type) };
      const choice = new Choice(hers, bidder, game, findings, plan.grid !== undefined);
      weighAll(choice, hers, share);
      choice.conclude(plan.seed, sameBids(type, market.bids[bidder]!));
    });
  }

  function attack(
    { bidder, award, key, lies, countsRuns }: Attack,
    unmetered: Game,
    findings: Findings,
  ): void {
    const { game, runs } = countingRuns(unmetered);
    forEachType({ bidder, ...lies }, game, findings, (choice, hers, share) => {
      const rivalBids = range(DRAWS_IN_VIEW).flatMap(
        () =>
          liarViewOf(drawRivals(prior, hers, bidder, streamedCoins(game.random)), bidder).rivalBids,
      );
      const likeliest =
        award === undefined
          ? []
          : likeliestLies(hers, bidder, valuationOf(hers, bidder), award, game.verifier);
      const span = {
        likeliest,
        from: share(lies.from),
        to: share(lies.to),
        outOf: share(lies.outOf ?? lies.to),
      };
      const mostRuns = runs() + 2 * FIRST_SAMPLES * (span.to - span.from);
      let tried = 0;
      const view = { ...liarViewOf(hers, bidder), rivalBids };
      forEachLie(hers.bids[bidder]!, view, key, span, (lie) => {
        if (countsRuns && tried++ >= Math.max(FEWEST_LIES, likeliest.length) && runs() > mostRuns)
          return null;
        const won = choice.weigh(lie);
        findings.liesByBidder[bidder] = findings.liesTried;
        return won;
      });
    });
  }

  const walk: GridWalk = {
    measure: (sizes) =>
      LONE_WALK.measure(sizes.map((size, bidder) => size * typesOf(prior, market, bidder).length)),
    run(seat, game, findings) {
      const grid = declarationsOf(market, seat.bidder, seat.values);
      forEachType(seat, game, findings, (choice, { bids }, share) => {
        for (let index = share(seat.from); index < Math.min(grid.size, share(seat.to)); index++) {
          const lie = grid.at(index);
          if (!sameBids(lie, bids[seat.bidder]!)) choice.weigh({ kind: 'grid', bids: lie });
        }
      });
    },
  };

  return {
    ...givenMarketSearch(plan, market, new Map(), attack),
    ...(plan.grid && gridSearch(plan, plan.grid, walk)),
    // Each lie was made simple before it was measured.
    shrink: (start) => start,
  };
}
