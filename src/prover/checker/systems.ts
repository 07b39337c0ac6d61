// Systems of linear inequalities over positive variables, decided by plain Fourier–Motzkin
// elimination in whole numbers. The checker shares no geometry with the prover.

/** weights · variables > 0 if strict, else ≥ 0 */
export interface Inequality {
  readonly weights: readonly bigint[];
  readonly strict: boolean;
  readonly id: number;
  /** Whether some weight is positive, and whether some is negative. */
  readonly rises: boolean;
  readonly falls: boolean;
}

export type Sum = readonly (readonly [variable: number, weight: number])[];

const gcd = (a: bigint, b: bigint): bigint => (b ? gcd(b, a % b) : a < 0n ? -a : a);

export class Systems {
  private readonly rows = new Map<string, Inequality>();
  private readonly written = new Map<string, Inequality>();
  private readonly answers = new Map<string, boolean>();
  private readonly sums = new Map<number, Inequality>();

  constructor(readonly variables: number) {}

  row(weights: readonly bigint[], strict: boolean): Inequality {
    const divisor = weights.reduce(gcd, 0n) || 1n;
    const reduced = weights.map((weight) => weight / divisor);
    const key = `${reduced.join()}${strict}`;
    if (!this.rows.has(key)) {
      const [rises, falls] = [reduced.some((each) => each > 0n), reduced.some((each) => each < 0n)];
      this.rows.set(key, { weights: reduced, strict, id: this.rows.size, rises, falls });
    }
    return this.rows.get(key)!;
  }

  /** Doubles are taken exactly. */
  rowOf(sum: Sum, strict: boolean): Inequality {
    const key = `${sum.join(' ')}${strict}`;
    if (this.written.has(key)) return this.written.get(key)!;
    const weights = new Array<bigint>(this.variables).fill(0n);
    let scale = 1n;
    for (const [variable, weight] of sum) {
      let [whole, halvings] = [weight, 0n];
      for (; !Number.isInteger(whole); halvings++) whole *= 2;
      weights.forEach((each, at) => (weights[at] = each << halvings));
      weights[variable]! += BigInt(whole) * scale;
      scale <<= halvings;
    }
    return this.written.set(key, this.row(weights, strict)).get(key)!;
  }

  isSolvable(rows: Iterable<Inequality>, variable = this.variables - 1): boolean {
    const open: Inequality[] = [];
    for (const row of new Set(rows)) {
      const { rises, falls } = row;
      if (!rises && (falls || row.strict)) return false;
      if (falls) open.push(row);
    }
    if (open.length === 0) return true;
    while (!open.some(({ weights }) => weights[variable])) variable--;
    const key = open
      .map(({ id }) => id)
      .sort((a, b) => a - b)
      .join();
    if (!this.answers.has(key)) {
      const next = open.filter(({ weights }) => !weights[variable]);
      const floors = [
        this.rowOf([[variable, 1]], true),
        ...open.filter(({ weights }) => weights[variable]! > 0n),
      ];
      for (const ceiling of open.filter(({ weights }) => weights[variable]! < 0n)) {
        for (const floor of floors) next.push(this.without(variable, floor, ceiling));
      }
      this.answers.set(key, this.isSolvable(next, variable - 1));
    }
    return this.answers.get(key)!;
  }

  /** `variable` is the last one in both rows, so the two name their sum. */
  private without(variable: number, floor: Inequality, ceiling: Inequality): Inequality {
    const key = floor.id * 2 ** 26 + ceiling.id;
    if (!this.sums.has(key)) {
      const [up, down] = [floor.weights[variable]!, -ceiling.weights[variable]!];
      const weights = floor.weights.map((weight, at) => down * weight + up * ceiling.weights[at]!);
      this.sums.set(key, this.row(weights, floor.strict || ceiling.strict));
    }
    return this.sums.get(key)!;
  }
}
