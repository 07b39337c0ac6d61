// A bidder who raises her claims after each round that she loses, and is honest once she is caught.
//
//   bluffbox run lecture --strategy north=./strategy.ts

interface Bid {
  readonly goods: readonly number[];
  readonly value: number;
}

export default {
  name: 'escalate',

  /** Called once for each bidder who uses the strategy, so each has her own memory. */
  create() {
    let factor = 1;
    let wasCaught = false;
    return {
      declare({ type }: { type: readonly Bid[] }): Bid[] {
        return type.map(({ goods, value }) => ({ goods, value: value * factor }));
      },
      learn({ award, caught }: { award: Bid | null; caught: boolean }): void {
        wasCaught ||= caught;
        if (wasCaught) factor = 1;
        else if (!award) factor += 0.25;
      },
    };
  },
};
