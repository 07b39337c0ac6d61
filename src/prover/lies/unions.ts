// Unions of cones, each known by a number. A cone that lies inside another is dropped.
import type { Cone, Space } from '../geometry/space.js';
import { Interned, TripleMemo } from '../geometry/memos.js';

export const EMPTY = 0;
// The questions whose answers are remembered: two about unions, and two about cones.
const [UNITED, OVERLAP, INSIDE, TOUCH] = [0, 1, 2, 3];

export class Unions {
  private readonly unions = new Interned<{
    readonly id: number;
    readonly cones: readonly Cone[];
  }>();
  private readonly known = new TripleMemo();

  constructor(
    private readonly space: Space,
    private readonly spend: (work: number) => void,
  ) {
    this.of([]);
  }

  /** The union of these cones and those of `base`, none of which lies inside another. */
  of(more: readonly Cone[], base: readonly Cone[] = []): number {
    let cones = base;
    for (const cone of more) {
      this.spend(1 + (cones.length >> 4));
      if (cones.includes(cone) || cones.some((other) => this.isInside(cone, other))) continue;
      cones = [...cones.filter((other) => !this.isInside(other, cone)), cone];
    }
    const key = cones.map(({ id }) => id).sort((a, b) => a - b);
    return this.unions.of(key.join(), (id) => ({ id, cones })).id;
  }

  unite(a: number, b: number): number {
    if (a === b || b === EMPTY) return a;
    if (a === EMPTY) return b;
    const id = this.known.get(a, b, UNITED);
    return id >= 0 ? id : this.known.set(a, b, UNITED, this.of(this.conesOf(b), this.conesOf(a)));
  }

  overlap(a: number, b: number): boolean {
    let answer = this.known.get(a, b, OVERLAP);
    if (answer < 0) {
      const touches = (cone: Cone): boolean =>
        this.conesOf(b).some((other) => this.touch(cone, other));
      answer = this.known.set(a, b, OVERLAP, Number(this.conesOf(a).some(touches)));
    }
    return answer === 1;
  }

  private conesOf(union: number): readonly Cone[] {
    return this.unions.all[union]!.cones;
  }

  private isInside(inner: Cone, outer: Cone): boolean {
    const answer = this.known.get(inner.id, outer.id, INSIDE);
    if (answer >= 0) return answer === 1;
    return (
      this.known.set(inner.id, outer.id, INSIDE, Number(this.space.isInside(inner, outer))) === 1
    );
  }

  private touch(a: Cone, b: Cone): boolean {
    const answer = this.known.get(a.id, b.id, TOUCH);
    if (answer >= 0) return answer === 1;
    this.spend(1);
    const { space } = this;
    const isMet = space.allowsEach(b, a.constraints) && space.meet(a, b.constraints) !== undefined;
    return this.known.set(a.id, b.id, TOUCH, Number(isMet)) === 1;
  }
}
