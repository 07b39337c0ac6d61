// The definition of a lie that pays, as systems of inequalities.
import { range } from '../../market/model/bids.js';
import type { Case } from './cases.js';
import type { CertificateTerms } from './certificate.js';
import type { Inequality, Sum, Systems } from './systems.js';

// Just under the 10⁻⁹ by which an expected gain must show.
const TOLERANCE = 2 ** -30;

export interface CasePair {
  readonly honest: Case;
  readonly lying: Case;
  /** The variables of her first true bid, and of the lie's first bid. */
  readonly own: number;
  readonly lied: number;
  /** For each bid of the lie, the rank of her best true bid inside its set, or -1. */
  readonly ranks: readonly number[];
  /** The least d that the public and true sets allow. */
  readonly leastSize: number;
}

function shareDraws({ honest, lying, leastSize }: CasePair): boolean {
  return [...honest.box.keys(), ...lying.box.keys()].every((label) => {
    const ends = [honest, lying].map(({ box }) => box.get(label) ?? [0, Infinity]);
    const low = Math.max(ends[0]![0], ends[1]![0], label === null ? leastSize : 0);
    return low < Math.min(ends[0]![1], ends[1]![1]);
  });
}

/** δ + δ² + …, for each round of the ban. */
function roundsLost({ ban, patience = 0 }: CertificateTerms['verifier']): number {
  const rounds = ban === 'forever' ? Infinity : ban;
  return patience === 1 ? rounds : (patience * (1 - patience ** rounds)) / (1 - patience);
}

export function pays(
  systems: Systems,
  { verifier, notion }: CertificateTerms,
  pair: CasePair,
): boolean {
  const { honest, lying, own, lied, ranks } = pair;
  if (!ranks.some((rank, at) => rank >= 0 && lying.chances[at]! > 0) || !shareDraws(pair))
    return false;
  const { mode, inspect, fine, ban, tolerance = 0 } = verifier;
  const rounds = honest.chances.some(Boolean) ? roundsLost(verifier) : 0;
  const isRuinous = rounds === Infinity || (ban === 'forever' && inspect === 1);
  const isWatched = (at: number): boolean =>
    mode !== 'none' && inspect > 0 && (mode === 'strong' || lying.chances[at]! > 0);
  const watched = range(ranks.length).filter(isWatched);
  // Each subset of the watched bids may be the overstated ones, unless one is enough to ruin her.
  return range(isRuinous ? 1 : 2 ** watched.length).some((subset) => {
    const overstated = watched.filter((_, bit) => (subset >> bit) & 1);
    const rows = watched.map((at): Inequality => {
      const sign = overstated.includes(at) ? 1 : -1;
      const worth: Sum = ranks[at]! < 0 ? [] : [[own + ranks[at]!, -sign * (1 + tolerance)]];
      return systems.rowOf([[lied + at, sign], ...worth], sign > 0);
    });
    const isAlwaysExposed = mode === 'strong' && subset > 0;
    const risk = isAlwaysExposed ? 1 : overstated.reduce((sum, at) => sum + lying.chances[at]!, 0);
    const lost = risk > 0 ? risk * inspect * rounds : 0;
    const scale = notion === 'expectation' ? 1 - TOLERANCE : 1;
    const gain: Sum = [
      [0, -risk * inspect * fine * scale],
      ...ranks.flatMap((rank, at): Sum => {
        const kept = isAlwaysExposed || overstated.includes(at) ? 1 - inspect : 1;
        return rank < 0 ? [] : [[own + rank, lying.chances[at]! * kept * scale]];
      }),
      ...honest.chances.map((chance, rank) => [own + rank, -chance * (1 + lost * scale)] as const),
    ];
    const gained = [...honest.rows, systems.rowOf(gain, true)];
    return systems.isSolvable(gained) && systems.isSolvable([...gained, ...rows, ...lying.rows]);
  });
}
