// Every deviation of a grid. Besides the grid's declarations, a member may declare nothing.
import { digitsOf, productOf } from '../../../kinds/enumeration.js';
import { MAX_BRANCHES, forEachBranch } from '../../../market/chance/branches.js';
import { sameBids, type Bids } from '../../../market/model/bids.js';
import { isAlias, type Misreport } from '../../../market/model/deviation.js';
import { count, mostSerious, type LieResult } from '../../findings.js';
import { declarationsOf, type GridWalk, type SlotRange } from '../grid.js';
import { JointEvaluator } from './evaluator.js';
import type { JointLie } from './joint-lie.js';
import { Suspects } from './suspects.js';

function* deviationsOf(
  jointLie: JointLie,
  { market, bidder, from, to, values }: SlotRange,
): Generator<Misreport[]> {
  const grids = market.bids.map((_, each) => declarationsOf(market, each, values));
  let first = 0;
  for (const shape of jointLie.shapes(bidder, grids.length)) {
    const bases = shape.map((member) => grids[member]!.size + 1);
    const size = productOf(bases);
    for (let index = Math.max(0, from - first); index < Math.min(size, to - first); index++) {
      yield digitsOf(index, bases).map((place, at) => {
        const grid = grids[shape[at]!]!;
        return { bidder: shape[at]!, lie: place < grid.size ? grid.at(place) : [] };
      });
    }
    if ((first += size) >= to) return;
  }
}

/** Such a deviation equals one with fewer members, which the grid has too. */
function hasIdleMember(members: readonly Misreport[], types: readonly Bids[]): boolean {
  const isSplit = isAlias(members, members.length - 1);
  return members.some(({ bidder, lie }, at) =>
    isSplit ? at > 0 && lie.length === 0 : sameBids(lie, types[bidder]!),
  );
}

export function gridWalkOf(jointLie: JointLie): GridWalk {
  return {
    measure(declarations) {
      const most = declarations.reduce((a, b) => Math.max(a, b), 0) + 1;
      return jointLie.measure(most, declarations.length);
    },
    run(seat, game, findings) {
      const { market } = seat;
      const suspects = new Suspects(game, findings);
      const evaluator = new JointEvaluator(market, game, { branches: MAX_BRANCHES });

      function examine(members: readonly Misreport[]): LieResult {
        let result = suspects.weigh(jointLie.weigh(evaluator, members), () => evaluator.draws);
        findings.coinsLeftOver ||= evaluator.isSampled;
        if (evaluator.draws.length === 0) return result;
        const complete = forEachBranch(
          (coins) => jointLie.weigh(new JointEvaluator(market, game, { coins }), members),
          (attempt, branch) => {
            const onBranch = suspects.weigh(attempt, () => [...branch.draws()]);
            result = mostSerious(result, onBranch);
          },
        );
        findings.coinsLeftOver ||= !complete;
        return result;
      }

      for (const members of deviationsOf(jointLie, seat)) {
        if (!hasIdleMember(members, market.bids)) count(findings, 'grid', examine(members));
      }
    },
  };
}
