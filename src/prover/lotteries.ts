// Reads a tree as cones of values, each with the chance of every bid to win.
import type { BidLists } from './domain.js';
import { intervalOf, narrowed, type Box } from './draws.js';
import type { Cone } from './geometry/space.js';
import { isCut, type Tree } from './trees.js';

export interface ConeChances {
  readonly cone: Cone;
  /** By the variable of the bid's value. */
  readonly chances: readonly number[];
}

/** The tree must not ask for d. */
export function lotteriesOf(domain: BidLists, tree: Tree, cone: Cone, box?: Box): ConeChances[] {
  const { question, branches } = tree;
  if (!question) {
    const chances = new Array<number>(domain.space.dimensions).fill(0);
    tree.awards.forEach((award, bidder) => {
      const won = award === null ? 0 : domain.setting.wants ? award : 1 << award;
      for (let rank = 0; won >> rank > 0; rank++)
        chances[domain.variable(bidder, rank)] = (won >> rank) & 1;
    });
    return [{ cone, chances }];
  }
  if (isCut(question)) {
    const [low, high] = intervalOf(box, question.label);
    const share = (question.cut - low) / (high - low);
    return lotteriesOf(domain, branches[0]!, cone, narrowed(box, question, true)).flatMap((below) =>
      lotteriesOf(domain, branches[2]!, below.cone, narrowed(box, question, false)).map(
        (above) => ({
          cone: above.cone,
          chances: below.chances.map(
            (chance, at) => share * chance + (1 - share) * above.chances[at]!,
          ),
        }),
      ),
    );
  }
  const lotteries: ConeChances[] = [];
  for (let at = 0; at < 3; at++) {
    const branch = branches[at];
    let signs = 1 << at;
    while (at < 2 && branches[at + 1] === branch) signs |= 1 << ++at;
    const part = domain.space.restrict(cone, question, signs);
    if (!part) continue;
    if (!branch) throw new Error('a decision tree lacks a branch that can occur');
    for (const lottery of lotteriesOf(domain, branch, part, box)) lotteries.push(lottery);
  }
  return lotteries;
}
