// Runs a program once for each way that its questions can be answered, and builds the tree.
import { narrowed, type Box } from '../draws.js';
import type { Cone } from '../geometry/space.js';
import { ANY_SIGN, NEGATIVE, POSITIVE } from '../geometry/vectors.js';
import type { Signs, Vector } from '../geometry/vectors.js';
import { isCut, type Forest, type Question, type Tree } from '../trees.js';

const MAX_DECISIONS = 300;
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
  readonly branches: (Tree | undefined)[];
}

/** A trial of a test, which must leave no mark on the path. */
interface DryRun {
  form: Vector | undefined;
  asksMore: boolean;
}

/** How a test came out: the same everywhere, on these signs of one form, or on several forms. */
type Finding = boolean | Signs | undefined;

export class Path {
  cone: Cone;
  private readonly decisions: Decision[] = [];
  /** How many decisions are laid down for this run, and how many it has passed. */
  private planned = 0;
  private depth = 0;
  private tests = 0;
  /** By test. As long as a run repeats the previous one, its tests need no second trial. */
  private readonly findings: Finding[] = [];
  private trial: DryRun | undefined;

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
      : this.decide(form, SPLITS[8 * possible + wanted]!);
    this.cone = space.part(this.cone, form, signs);
    return (signs & wanted) !== 0;
  }

  isBelow(label: string | null, cut: number): boolean {
    for (let at = 0; at < this.depth; at++) {
      const { question, taken } = this.decisions[at]!;
      if (!isCut(question) || question.label !== label) continue;
      if (taken === 0 ? question.cut <= cut : question.cut >= cut) return taken === 0;
    }
    return this.decide(this.forest.cut(label, cut), BOTH_SIDES) === NEGATIVE;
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
   * Undefined if it must be run as any other code.
   */
  merged(test: () => boolean): boolean | undefined {
    const { space } = this.forest;
    const at = this.tests++;
    if (this.depth === this.planned) {
      // A side effect cuts the trial short.
      this.findings[at] = undefined;
      this.findings[at] = this.findingOf(test);
    }
    const finding = this.findings[at];
    if (typeof finding !== 'number') return finding;
    const { question, options, taken } = this.decisions[this.depth++]!;
    this.cone = space.part(this.cone, question as Vector, options[taken]!);
    return (options[taken]! & finding) !== 0;
  }

  /** Tries the test on each sign of the first form that it asks about, and plans that decision. */
  private findingOf(test: () => boolean): Finding {
    const { cone } = this;
    const { space } = this.forest;
    const trial: DryRun = (this.trial = { form: undefined, asksMore: false });
    try {
      const answer = test();
      const { form } = trial;
      if (!form) return answer;
      const possible = space.signs(cone, form);
      const first = possible & -possible;
      let wanted = answer ? first : 0;
      for (let sign = 2 * first; sign <= POSITIVE && !trial.asksMore; sign *= 2) {
        if (!(sign & possible)) continue;
        this.cone = space.part(cone, form, sign);
        if (test()) wanted |= sign;
      }
      if (trial.asksMore) return undefined;
      if (wanted === 0 || wanted === possible) return answer;
      this.plan(form, SPLITS[8 * possible + wanted]!);
      return wanted;
    } finally {
      this.trial = undefined;
      this.cone = cone;
    }
  }

  /** The lowest possible sign, which settles all that a trial can ask about that form. */
  private guess(trial: DryRun, form: Vector, possible: Signs): Signs {
    trial.asksMore = trial.form !== undefined;
    trial.form ??= form;
    return possible & -possible;
  }

  private decide(question: Question, options: readonly Signs[]): Signs {
    if (this.depth === this.planned) this.plan(question, options);
    const decision = this.decisions[this.depth++]!;
    if (decision.question !== question || decision.options !== options) this.notAFunction();
    return decision.options[decision.taken]!;
  }

  private plan(question: Question, options: readonly Signs[]): void {
    if (this.planned === MAX_DECISIONS) {
      this.giveUp(
        `one call makes over ${MAX_DECISIONS} decisions; if it counts up to a value, bound the values with --values`,
      );
    }
    const branches = [undefined, undefined, undefined];
    this.decisions[this.planned++] = { question, options, taken: 0, branches };
  }

  private notAFunction(): never {
    return this.giveUp('it acts differently on the same input; take all chance from the coins');
  }
}
