// The definitions, written out again for tiny families. Nothing here comes from src but its types
// and a source of seeded numbers: sets are bit masks, and linear programs get a textbook simplex.
import { Random } from '../../src/market/chance/random.js';
import {
  DEFAULT_VERIFIER,
  TRUTHFUL,
  scenarioOf,
  type Scenario,
  type VerifierSettings,
} from '../../src/market/scenario/scenario.js';

export interface Want {
  set: number;
  value: number;
}
export type Type = Want[];
/** For each bidder, her types. */
export type Domains = Type[][];

const GOODS = [0, 1, 2];

export const VERIFIERS: VerifierSettings[] = [
  DEFAULT_VERIFIER,
  { ...DEFAULT_VERIFIER, mode: 'strong' },
  { ...DEFAULT_VERIFIER, mode: 'none' },
  { mode: 'a-posteriori', inspect: 0.25, fine: 1, ban: 0 },
];

export const worth = (type: Type, won?: Want) =>
  Math.max(
    0,
    ...type.filter(({ set }) => won && (set & won.set) === set).map(({ value }) => value),
  );

export function utility(
  type: Type,
  declared: Type,
  won: Want | undefined,
  verifier: VerifierSettings,
) {
  const checked = { none: [], strong: declared, 'a-posteriori': won ? [won] : [] }[verifier.mode];
  if (checked.every((bid) => bid.value <= worth(type, bid))) return worth(type, won);
  if (verifier.ban === 'forever') return -Infinity;
  return (1 - verifier.inspect) * worth(type, won) - verifier.inspect * verifier.fine;
}

/** Most types are variations on a bidder's first, since those make the tempting lies. */
export function drawDomains(seed: number, typeCounts: number[], goods: number): Domains {
  const random = new Random(seed, 'family');
  const valued = (set: number): Want => ({ set, value: random.between(1, 9) });
  const drawSet = () =>
    random.chance(0.7) ? 1 << random.below(goods) : random.between(1, 2 ** goods - 1);
  const fresh = () => [...new Set([drawSet(), drawSet(), drawSet()])].slice(0, 2).map(valued);
  return typeCounts.map((count) => {
    const first = fresh();
    const variations = [
      () => first.toSpliced(random.below(2), 1),
      () => first.toSorted((a, b) => b.value - a.value).slice(0, 1),
      () => first.map(({ set }) => valued(set)),
      fresh,
    ];
    return Array.from({ length: count }, (_, at) =>
      at === 0 ? first : random.pick(variations)(),
    ).map((wants) => wants.map((want) => ({ ...want, value: worth(wants, want) })));
  });
}

export const goodsOf = (set: number) => GOODS.filter((good) => (set >> good) & 1);

export function scenarioFor(domains: Domains, more: Partial<Scenario> = {}): Scenario {
  const bidders = domains.map((types, at) => ({
    name: `bidder-${at + 1}`,
    strategy: TRUTHFUL,
    types: types.map((type) => type.map(({ set, value }) => ({ goods: goodsOf(set), value }))),
  }));
  return scenarioOf({ name: 'tiny', goodNames: ['a', 'b', 'c'], bidders, ...more });
}

function product<T>(lists: T[][]): T[][] {
  return lists.reduce<T[][]>(
    (heads, list) => heads.flatMap((head) => list.map((item) => [...head, item])),
    [[]],
  );
}

/** The most that x[0] can be, over x ≥ 0 with row · x ≤ limit. No limit is negative. */
function simplex(constraints: [row: number[], limit: number][]): number {
  const width = constraints[0]![0].length;
  const rows = constraints.map(([row, limit], at) => [
    ...row,
    ...constraints.map((_, slack) => Number(slack === at)),
    limit,
  ]);
  const basis = rows.map((_, at) => width + at);
  const costs = rows[0]!.map((_, at): number => (at === 0 ? -1 : 0));
  for (;;) {
    const entering = costs.findIndex((cost) => cost < -1e-10);
    if (entering < 0) return costs.at(-1)!;
    const room = (at: number) => Math.round((1e11 * rows[at]!.at(-1)!) / rows[at]![entering]!);
    const [leaving] = [...rows.keys()]
      .filter((at) => rows[at]![entering]! > 1e-10)
      .sort((a, b) => room(a) - room(b) || basis[a]! - basis[b]!);
    const pivot = rows[leaving!]!.map((cell, _, row) => cell / row[entering]!);
    for (const row of [...rows, costs]) {
      const factor = row[entering]!;
      pivot.forEach((cell, at) => (row[at]! -= factor * cell));
    }
    [rows[leaving!], basis[leaving!]] = [pivot, entering];
  }
}

export function bestRatios(domains: Domains, verifier: VerifierSettings) {
  const profiles = product(domains).map((types) => {
    const feasible = product(types.map((type) => [undefined, ...type])).filter((won) =>
      GOODS.every((good) => won.filter((want) => want && (want.set >> good) & 1).length <= 1),
    );
    const welfares = feasible.map((won) => won.reduce((sum, want) => sum + (want?.value ?? 0), 0));
    const optimum = Math.max(...welfares);
    return {
      types,
      optimum,
      options: feasible.map((won, at) => ({ won, share: optimum ? welfares[at]! / optimum : 1 })),
    };
  });
  const lies = product([[...profiles.keys()], [...profiles.keys()]]).flatMap(([truth, lie]) => {
    const changed = [...domains.keys()].filter(
      (at) => profiles[truth!]!.types[at] !== profiles[lie!]!.types[at],
    );
    const bidder = changed[0]!;
    const [type, declared] = [profiles[truth!]!.types[bidder]!, profiles[lie!]!.types[bidder]!];
    return changed.length === 1 ? [{ truth: truth!, lie: lie!, bidder, type, declared }] : [];
  });

  // Every truthful table, grown one profile at a time.
  const tables = profiles.reduce<(typeof profiles)[number]['options'][]>(
    (partial, { options }, last) =>
      partial
        .flatMap((table) => options.map((option) => [...table, option]))
        .filter((table) =>
          lies.every(
            ({ truth, lie, bidder, type, declared }) =>
              Math.max(truth, lie) !== last ||
              utility(type, declared, table[lie]!.won[bidder], verifier) <=
                worth(type, table[truth]!.won[bidder]),
          ),
        ),
    [[]],
  );
  const deterministic = tables.reduce(
    (best, table) => Math.max(best, Math.min(...table.map(({ share }) => share))),
    0,
  );
  const universal = simplex([
    [[0, ...tables.map(() => 1)], 1],
    ...profiles.map((_, at): [number[], number] => [
      [1, ...tables.map((table) => -table[at]!.share)],
      0,
    ]),
  ]);

  // Whatever chance is left over in a profile goes to awarding nothing.
  const lots = profiles.flatMap(({ options }, at) => options.map((option) => ({ ...option, at })));
  const expectation = simplex([
    ...profiles.flatMap((_, own): [number[], number][] => [
      [[0, ...lots.map(({ at }) => Number(at === own))], 1],
      [[1, ...lots.map(({ at, share }) => (at === own ? -share : 0))], 0],
    ]),
    ...lies
      .filter(({ type, declared }) =>
        declared.every((won) => utility(type, declared, won, verifier) > -Infinity),
      )
      .map(({ truth, lie, bidder, type, declared }): [number[], number] => {
        const gains = lots.map(({ at, won }) =>
          at === lie
            ? utility(type, declared, won[bidder], verifier)
            : at === truth
              ? -worth(type, won[bidder])
              : 0,
        );
        return [[0, ...gains], 0];
      }),
  ]);
  return {
    deterministic: 1 / deterministic,
    universal: 1 / universal,
    expectation: 1 / expectation,
  };
}

/** The weight of the lightest simple cycle, or 0 if none is negative. */
export function lightestCycle(weights: number[][], path: number[] = [], weight = 0): number {
  const [start, end] = [path[0], path.at(-1)];
  const onward = [...weights.keys()]
    .filter((next) => next > (start ?? -1) && !path.includes(next))
    .map((next) =>
      lightestCycle(
        weights,
        [...path, next],
        end === undefined ? 0 : weight + weights[end]![next]!,
      ),
    );
  return Math.min(0, end === undefined ? 0 : weight + weights[end]![start!]!, ...onward);
}
