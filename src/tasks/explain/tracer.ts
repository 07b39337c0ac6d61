// Records one run of an instrumented rule as a tree, or runs it with one decision forced.

/** A call, or one turn of a loop, in which something was decided. */
export interface Frame {
  readonly site: number;
  readonly parent: Frame | undefined;
  /** Its arguments, or the loop's variables. */
  readonly subjects: unknown[];
  readonly children: (Frame | Decision)[];
}

/** An expression, with the one value that was tested or the two that were compared. */
export interface Operation {
  readonly site: number;
  readonly values: readonly unknown[];
}

interface Made {
  readonly site: number;
  readonly parent: Frame;
  /** How many decisions the run had made before. */
  readonly index: number;
}

export interface Test extends Made, Operation {
  readonly outcome: boolean;
}

/** A sort is one decision, since the order in which it compares is the engine's affair. */
export interface Sort extends Made {
  readonly sorted: readonly unknown[];
}

export type Decision = Test | Sort;

/** What to do at one decision. A test is reversed. */
export interface Intervention {
  readonly index: number;
  /** For a sort: the places of its result, in the order that it is to give. */
  readonly order?: readonly number[];
  /** For a sort: two places of its result, which its comparator is asked about. */
  readonly pair?: readonly [number, number];
}

export class TooLong extends Error {}

type Operator = (a: unknown, b: unknown) => unknown;

export class Tracer {
  /** The calls and turns of loops in the latest run. */
  steps = 0;
  /** What the comparator did with the intervention's `pair`. */
  probed: Operation[] = [];
  private mostSteps = Infinity;
  private decisions = 0;
  private frame: Frame | undefined;
  private intervention: Intervention | undefined;
  private isSorting = false;
  private isProbing = false;

  record<T>(work: () => T, mostSteps: number): [Frame, T] {
    const root: Frame = { site: -1, parent: undefined, subjects: [], children: [] };
    return [root, this.run(work, mostSteps, root, undefined)];
  }

  force<T>(work: () => T, mostSteps: number, intervention: Intervention): T {
    return this.run(work, mostSteps, undefined, intervention);
  }

  private run<T>(work: () => T, mostSteps: number, root?: Frame, intervention?: Intervention): T {
    this.steps = this.decisions = 0;
    this.isSorting = this.isProbing = false;
    this.probed = [];
    [this.mostSteps, this.frame, this.intervention] = [mostSteps, root, intervention];
    return work();
  }

  // The rest is called by instrumented code.

  enter(site: number, ...subjects: unknown[]): Frame | undefined {
    if (this.isSorting) return undefined;
    if (++this.steps > this.mostSteps) throw new TooLong();
    const parent = this.frame;
    if (!parent) return undefined;
    // At once, since an exception may keep a call from ever being left.
    parent.children.push((this.frame = { site, parent, subjects, children: [] }));
    return this.frame;
  }

  call(site: number): Frame | undefined {
    return this.enter(site);
  }

  leave<T>(frame: Frame | undefined, result?: T): T | undefined {
    if (!frame) return result;
    const siblings = frame.parent!.children;
    if (frame.children.length === 0 && siblings.at(-1) === frame) siblings.pop();
    this.frame = frame.parent;
    return result;
  }

  /** Adds to what a frame is about, but only until its first decision: later values are effects of that. */
  note(...subjects: unknown[]): void {
    if (!this.isSorting && this.frame?.children.length === 0) this.frame.subjects.push(...subjects);
  }

  test(site: number, value: unknown): unknown {
    return this.decide(site, [value], value);
  }

  compare(site: number, a: unknown, b: unknown, operator: Operator): unknown {
    return this.decide(site, [a, b], operator(a, b));
  }

  subtract(site: number, a: unknown, b: unknown, operator: Operator): unknown {
    if (this.isProbing) this.probed.push({ site, values: [a, b] });
    return operator(a, b);
  }

  private decide(site: number, values: unknown[], result: unknown): unknown {
    if (this.isProbing) this.probed.push({ site, values });
    if (this.isSorting) return result;
    const [index, parent] = [this.decisions++, this.frame];
    parent?.children.push({ site, parent, index, values, outcome: Boolean(result) });
    return index === this.intervention?.index ? !result : result;
  }

  /** Cutting a list short decides against the rest of it. */
  slice(site: number, list: unknown[], from: number, to: number): unknown {
    const isKept =
      Array.isArray(list) && to > 0 && !this.decide(site, [list.length, to], list.length > to);
    return list.slice(from, isKept ? undefined : to);
  }

  sort(site: number, list: unknown[], method: 'sort', ...args: [Operator?]): unknown {
    const sort = (): unknown[] => list[method](...(args as []));
    if (this.isSorting || !(Array.isArray(list) || ArrayBuffer.isView(list))) return sort();
    const [index, parent] = [this.decisions++, this.frame];
    const { order, pair } = (index === this.intervention?.index && this.intervention) || {};
    this.isSorting = true;
    try {
      const result = sort();
      const sorted = [...result];
      parent?.children.push({ site, parent, index, sorted });
      order?.forEach((from, to) => (result[to] = sorted[from]));
      this.isProbing = pair !== undefined;
      if (pair) args[0]?.(sorted[pair[0]], sorted[pair[1]]);
      return result;
    } finally {
      this.isSorting = this.isProbing = false;
    }
  }
}
