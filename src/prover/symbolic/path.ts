// Runs a program once for each way that its questions can be answered, and builds the tree.
import { narrowed, type Box } from '../draws.js';
import type { Cone } from '../geometry/space.js';
import { ANY_SIGN, NEGATIVE, POSITIVE, ZERO } from '../geometry/vectors.js';
import type { Signs, Vector } from '../geometry/vectors.js';
import { isCut, type Forest, type Question, type Tree } from '../trees.js';

const MAX_DECISIONS = 300;
const SIGNS = [NEGATIVE, ZERO, POSITIVE];
const BOTH_SIDES = [NEGATIVE, POSITIVE];

/** By the possible signs and the wanted ones: the convex parts that answer alike. */
const SPLITS = Array.from({ length: 64 }, (_, index) => {
  const [possible, wanted] = [index >> 3, index & ANY_SIGN];
  return [possible & wanted, possible & ~wanted].flatMap((signs) =>
    signs === (NEGATIVE | POSITIVE) ? BOTH_SIDES : signs ? [signs] : [],
  );
});

interface Decision {
  question: Question;
  options: readonly Signs[];
  taken: number;
  /** Which `merged` test of the run it stands for, counted from 1; or 0. */
  test: number;
  readonly branches: (Tree | undefined)[];
}

/** A trial of a test, which must leave no mark on the path. */
interface Trial {
  form: Vector | undefined;
  asksMore: boolean;
}

export class Path {
  cone: Cone;
  private readonly decisions: Decision[] = [];
  /** How many decisions are laid down for this run, and how many it has passed. */
  private planned = 0;
  private depth = 0;
  private tests = 0;
  private trial: Trial | undefined;

  constructor(
    private readonly forest: Forest,
    private readonly giveUp: (why: string) => never,
  ) {
    this.cone = forest.space.whole;
  }

  /** Depth first. Each run repeats the previous one's decisions, up to the last that has a choice. */
  explore(root: Cone, run: () => Tree): Tree {
    this.planned = 0;
    for (;;) {
      this.cone = root;
      this.depth = this.tests = 0;
      let tree = run();
      if (this.depth < this.planned) this.notAFunction();
      for (; this.planned > 0; this.planned--) {
        const decision = this.decisions[this.planned - 1]!;
        const signs = decision.options[decision.taken]!;
        for (let at = 0; at < 3; at++) if (signs & (1 << at)) decision.branches[at] = tree;
        if (++decision.taken < decision.options.length) break;
        tree = this.forest.node(decision.question, decision.branches);
      }
      if (this.planned === 0) return tree;
    }
  }

  /** Has `form` one of the wanted signs? */
  has(form: Vector, wanted: Signs): boolean {
    const { space } = this.forest;
    const possible = space.signs(this.cone, form);
    if ((possible & ~wanted) === 0) return true;
    if ((possible & wanted) === 0) return false;
    const signs = this.trial
      ? this.guess(this.trial, form, possible)
      : this.decide(form, SPLITS[8 * possible + wanted]!, 0);
    this.cone = space.part(this.cone, form, signs);
    return (signs & wanted) !== 0;
  }

  isBelow(label: string | null, cut: number): boolean {
    for (let at = 0; at < this.depth; at++) {
      const { question, taken } = this.decisions[at]!;
      if (!isCut(question) || question.label !== label) continue;
      if (taken === 0 ? question.cut <= cut : question.cut >= cut) return taken === 0;
    }
    return this.decide(this.forest.cut(label, cut), BOTH_SIDES, 0) === NEGATIVE;
  }

  /** The cuts that this run has taken. */
  box(): Box | undefined {
    let box: Box | undefined;
    for (const { question, taken } of this.decisions.slice(0, this.depth)) {
      if (isCut(question)) box = narrowed(box, question, taken === 0);
    }
    return box;
  }

  /**
   * The answer of a test that has no side effects. If it turns on one form alone, as `a > b || (a
   * === b && …)` does, then signs that give one answer share one path, and ties cost nothing.
   */
  merged(test: () => boolean): boolean {
    if (this.trial) return test();
    this.tests++;
    const { cone } = this;
    const { space } = this.forest;
    const trial: Trial = (this.trial = { form: undefined, asksMore: false });
    let wanted = 0;
    try {
      const answer = test();
      if (!trial.form) return answer;
      const planned = this.plannedMerge(trial.form);
      if (planned) wanted = answer ? planned : ANY_SIGN & ~planned;
      const possible = planned ? 0 : space.signs(cone, trial.form);
      for (const sign of SIGNS) {
        if (!(sign & possible) || trial.asksMore) continue;
        this.cone = space.part(cone, trial.form, sign);
        if (sign === (possible & -possible) ? answer : test()) wanted |= sign;
      }
    } finally {
      this.trial = undefined;
      this.cone = cone;
    }
    if (trial.asksMore) return test();
    const options = SPLITS[8 * space.signs(cone, trial.form) + wanted]!;
    const signs = this.decide(trial.form, options, this.tests);
    this.cone = space.restrict(cone, trial.form, signs)!;
    return (signs & wanted) !== 0;
  }

  /** One possible sign, which fixes all that a trial can ask about that form. */
  private guess(trial: Trial, form: Vector, possible: Signs): Signs {
    trial.asksMore = trial.form !== undefined;
    trial.form ??= form;
    const signs = (!trial.asksMore && this.plannedMerge(form)) || possible;
    return signs & -signs;
  }

  /** The signs that this run is to take, if an earlier run has already tried the test. */
  private plannedMerge(form: Vector): Signs {
    const next = this.depth < this.planned ? this.decisions[this.depth] : undefined;
    return next?.test === this.tests && next.question === form ? next.options[next.taken]! : 0;
  }

  private decide(question: Question, options: readonly Signs[], test: number): Signs {
    if (this.depth === this.planned) this.plan(question, options, test);
    const decision = this.decisions[this.depth++]!;
    if (decision.question !== question) this.notAFunction();
    return decision.options[decision.taken]!;
  }

  private plan(question: Question, options: readonly Signs[], test: number): void {
    if (this.planned === MAX_DECISIONS) {
      this.giveUp(
        `one call makes over ${MAX_DECISIONS} decisions; if it counts up to a value, bound the values with --values`,
      );
    }
    const branches = [undefined, undefined, undefined];
    this.decisions[this.planned++] = { question, options, taken: 0, test, branches };
  }

  private notAFunction(): never {
    return this.giveUp('it acts differently on the same input; take all chance from the coins');
  }
}
