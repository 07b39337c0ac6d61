// The markets of a proved size that a proof does not range over.
import type { CertificateTerms } from './checker/certificate.js';

export const OUTSIDE = [
  'groups',
  'tied priorities',
  'clashes',
  'wants above 2',
  'bids above the supply',
  'tied rankings',
  'closed goods',
  'other names',
  'true lists longer than the form',
] as const;

export type Outside = (typeof OUTSIDE)[number];

type Scope = Pick<
  CertificateTerms,
  'kind' | 'rankings' | 'tiedRankings' | 'closedGoods' | 'names' | 'form'
>;

export function outsideOf(scope: Scope, takesGroups = false): Outside[] {
  const { kind } = scope;
  const isOutside: Record<Outside, boolean> = {
    groups: kind === 'matching' || takesGroups,
    'tied priorities': kind === 'matching',
    clashes: kind === 'courses',
    'wants above 2': kind === 'courses',
    'bids above the supply': kind === 'quantities',
    'tied rankings': scope.rankings && !scope.tiedRankings,
    'closed goods': !scope.closedGoods,
    'other names': scope.names !== 'any',
    'true lists longer than the form': scope.form?.length !== undefined,
  };
  return OUTSIDE.filter((what) => isOutside[what]);
}
