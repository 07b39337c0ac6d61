// All that the prover knows of a rule: for each choice of sets, a decision tree over the values and
// the coins. Equal subtrees are one object, and a question that changes nothing is left out.
import type { Awards } from '../market/model/auction.js';
import type { Space } from './geometry/space.js';
import { Interned, TripleMemo } from './geometry/memos.js';
import type { Vector } from './geometry/vectors.js';

/** Is a coin's draw below `cut`? With the label null it asks that of d, the largest true set. */
export interface Cut {
  readonly id: number;
  readonly label: string | null;
  readonly cut: number;
}

/** The sign of a linear form in the values, or a cut. */
export type Question = Vector | Cut;

export const isCut = (question: Question): question is Cut => 'cut' in question;

/** For a negative, zero and positive answer; none where it cannot occur. A cut is never zero. */
export type Branches = readonly (Tree | undefined)[];

export interface Tree {
  readonly id: number;
  /** A leaf has awards, and no question. With `wants`, an award has a bit for each bid that wins. */
  readonly awards: Awards;
  readonly question: Question | undefined;
  readonly branches: Branches;
  /** A cut somewhere in the tree, if there is one; on d before any on a coin. */
  readonly cut: Cut | undefined;
}

export class Forest {
  readonly trees: Tree[] = [];
  private readonly cuts = new Interned<Cut>();
  private readonly leaves = new Map<number, Tree>();
  /** A node has four keys and a memo takes three, so its last two branches get one number. */
  private readonly pairs = new TripleMemo();
  private pairCount = 0;
  private readonly nodes = new TripleMemo();
  private readonly views = new TripleMemo();
  private readonly halves = new TripleMemo();

  constructor(
    readonly space: Space,
    readonly maxBids: number,
  ) {}

  cut(label: string | null, cut: number): Cut {
    return this.cuts.of(label === null ? `${cut}` : `${cut} ${label}`, (id) => ({
      id,
      label,
      cut,
    }));
  }

  leaf(awards: Awards): Tree {
    let code = 0;
    for (let at = 0; at < awards.length; at++)
      code = code * (2 ** this.maxBids + 1) + (awards[at] ?? -1) + 1;
    let leaf = this.leaves.get(code);
    if (!leaf) this.leaves.set(code, (leaf = this.add(Array.from(awards), undefined, [])));
    return leaf;
  }

  node(question: Question, branches: Branches): Tree {
    const below = branches[0];
    const at = branches[1];
    const above = branches[2];
    const some = (below ?? at ?? above)!;
    if ((at ?? some) === some && (above ?? some) === some) return some;
    let pair = this.pairs.get(at?.id ?? -1, above?.id ?? -1, 0);
    if (pair < 0) pair = this.pairs.set(at?.id ?? -1, above?.id ?? -1, 0, this.pairCount++);
    const asked = isCut(question) ? ~question.id : question.id;
    const id = this.nodes.get(asked, below?.id ?? -1, pair);
    if (id >= 0) return this.trees[id]!;
    const tree = this.add([], question, [below, at, above]);
    this.nodes.set(asked, below?.id ?? -1, pair, tree.id);
    return tree;
  }

  /** The tree as one bidder sees it, with nothing for the others. It asks fewer questions. */
  seenBy(bidder: number, tree: Tree): Tree {
    const id = this.views.get(tree.id, bidder, 0);
    if (id >= 0) return this.trees[id]!;
    const view = tree.question
      ? this.rebuilt(tree, (branch) => this.seenBy(bidder, branch))
      : this.leaf(tree.awards.map((award, at) => (at === bidder ? award : null)));
    this.views.set(tree.id, bidder, 0, view.id);
    return view;
  }

  /** The tree once the answer to a cut is known. */
  given(known: Cut, isBelow: boolean, tree: Tree): Tree {
    if (!tree.cut) return tree;
    const id = this.halves.get(tree.id, known.id, Number(isBelow));
    if (id >= 0) return this.trees[id]!;
    const asked = tree.question!;
    const isSettled =
      isCut(asked) &&
      asked.label === known.label &&
      (isBelow ? asked.cut >= known.cut : asked.cut <= known.cut);
    const half = isSettled
      ? this.given(known, isBelow, tree.branches[isBelow ? 0 : 2]!)
      : this.rebuilt(tree, (branch) => this.given(known, isBelow, branch));
    this.halves.set(tree.id, known.id, Number(isBelow), half.id);
    return half;
  }

  private rebuilt({ question, branches }: Tree, change: (branch: Tree) => Tree): Tree {
    return this.node(
      question!,
      branches.map((branch) => branch && change(branch)),
    );
  }

  private add(awards: Awards, question: Question | undefined, branches: Branches): Tree {
    const own = question && isCut(question) ? question : undefined;
    const cut = firstCut([{ cut: own }, ...branches]);
    const tree = { id: this.trees.length, awards, question, branches, cut };
    this.trees.push(tree);
    return tree;
  }
}

export function firstCut(trees: readonly (Pick<Tree, 'cut'> | undefined)[]): Cut | undefined {
  let first: Cut | undefined;
  for (const tree of trees) {
    if (tree?.cut?.label === null) return tree.cut;
    first ??= tree?.cut;
  }
  return first;
}
