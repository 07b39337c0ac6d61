// The prover's cones against the checker's elimination. They share no code.
import { expect, test } from 'vitest';
import { Random } from '../../src/market/chance/random.js';
import { range } from '../../src/market/model/bids.js';
import { Systems } from '../../src/prover/checker/systems.js';
import { pointIn } from '../../src/prover/geometry/points.js';
import { Space } from '../../src/prover/geometry/space.js';

const VARIABLES = 5;
// Negative, zero, positive, at most zero and at least zero.
const CONVEX_SIGNS = [1, 2, 4, 3, 6];

test('signs, cuts and shadows agree with plain elimination', () => {
  const random = new Random('cones');
  const [space, systems] = [new Space(VARIABLES), new Systems(VARIABLES)];
  const drawSum = (variables) =>
    random
      .subset(variables, random.between(2, 3))
      .map((at) => [at, random.pick([-2, -1, -1, 1, 1, 0.1, 3])]);
  const rowsOf = (sum, signs) =>
    [1, -1]
      .filter((side) => !(signs & (side > 0 ? 1 : 4)))
      .map((side) =>
        systems.rowOf(
          sum.map(([at, weight]) => [at, side * weight]),
          !(signs & 2),
        ),
      );
  const seen = new Set();

  for (let trial = 0; trial < 300; trial++) {
    let [cone, rows, variables] = [space.whole, [], VARIABLES];
    for (let step = 0; step < 7; step++) {
      // Once the last variable is projected out, nothing mentions it, so the rows describe the shadow.
      if (step === 4) cone = space.eliminate(cone, --variables);
      const sum = drawSum(variables);
      const possible = [1, 2, 4].filter((sign) =>
        systems.isSolvable([...rows, ...rowsOf(sum, sign)]),
      );
      expect(space.signs(cone, space.form(...sum))).toBe(possible.reduce((a, b) => a | b));
      seen.add(possible.join());
      const signs = random.pick(
        CONVEX_SIGNS.filter((each) => possible.some((sign) => sign & each)),
      );
      cone = space.restrict(cone, space.form(...sum), signs);
      rows = [...rows, ...rowsOf(sum, signs)];
    }
    const point = pointIn(space, cone, range(variables).slice(1), 0);
    const pinned = range(variables)
      .slice(1)
      .flatMap((at) =>
        point
          ? rowsOf(
              [
                [at, 1],
                [0, -point[at]],
              ],
              2,
            )
          : [],
      );
    expect(systems.isSolvable([...rows, ...pinned])).toBe(true);
  }
  // Every way for a plane to meet a cone came up.
  expect(seen.size).toBe(6);
});
