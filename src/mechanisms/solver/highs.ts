import type { Highs, ModelData } from 'highs';
import type { SolverRow } from '../../market/terms/term.js';
import { InputError } from '../../market/validation/errors.js';

let highs: Highs | undefined;

export async function loadSolver(): Promise<void> {
  if (highs) return;
  // The package's types describe its CommonJS build, whose default export sits one level deeper.
  const module = (await import('highs')) as unknown as { default: () => Promise<Highs> };
  highs = await module.default();
}

export interface SolverColumn {
  readonly gain: number;
  readonly upper: number;
  readonly integer: boolean;
}

/** Maximise Σ gain · x, over x ≥ 0. */
export interface Program {
  readonly columns: readonly SolverColumn[];
  readonly rows: readonly SolverRow[];
}

export interface Solution {
  readonly values: Float64Array;
  readonly proven: boolean;
  /** No solution gains more. */
  readonly bound: number;
}

export class Infeasible extends InputError {}

const MAXIMISE = -1 as ModelData['sense'];

export const EXACT_OPTIONS = { output_flag: false, mip_rel_gap: 0, mip_abs_gap: 0 };

export function modelOf({ columns, rows }: Program): ModelData {
  const starts = [0];
  const indices: number[] = [];
  const values: number[] = [];
  for (const row of rows) {
    row.columns.forEach((column, at) => {
      indices.push(column);
      values.push(row.weights?.[at] ?? 1);
    });
    starts.push(indices.length);
  }
  const size = { numCols: columns.length, numRows: rows.length };
  return {
    ...size,
    sense: MAXIMISE,
    colCost: columns.map(({ gain }) => gain),
    colLower: columns.map(() => 0),
    colUpper: columns.map(({ upper }) => upper),
    rowLower: rows.map(({ lower }) => lower ?? -Infinity),
    rowUpper: rows.map(({ upper }) => upper ?? Infinity),
    matrix: { format: 'csr', ...size, starts, indices, values },
    integrality: columns.map(({ integer }) => (integer ? 1 : 0)),
  };
}

/** The program must have at least one column. */
export function maximise(program: Program, options: Record<string, number> = {}): Solution {
  if (!highs) throw new Error('the solver is not loaded: get the mechanism from loadMechanism');
  const { optimal, timeLimit, infeasible } = highs.constants.modelStatus;
  return highs.withModel(modelOf(program), (model) => {
    model.options.set({ ...EXACT_OPTIONS, ...options });
    const status = model.run().modelStatus;
    if (status === infeasible) throw new Infeasible('no allocation can keep all the minimums');
    if (status !== optimal && status !== timeLimit) {
      throw new Error(`HiGHS ended with status ${status}`);
    }
    const proven = status === optimal;
    const bound = proven ? model.getObjectiveValue() : Number(model.info.get('mip_dual_bound'));
    return { values: model.getSolution().colValue, proven, bound };
  });
}
