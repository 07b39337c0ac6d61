// That a certificate leaves out none of the markets that it claims.
import { range } from '../../market/model/bids.js';
import {
  Rejected,
  type Certificate,
  type CertifiedSetting,
  type CertifiedSize,
  type CertificateTerms,
} from './certificate.js';

const MEASURES = ['bidders', 'goods', 'maxBids', 'supply'] as const;

/** Every supply up to the size's, with all strict priorities or wants, on each list of scores. */
function hasAllSettings(
  { bidders, goods, maxBids, supply, settings }: CertifiedSize,
  { kind, rankings, closedGoods }: CertificateTerms,
): boolean {
  const least = closedGoods ? 0 : 1;
  const isOrder = (row: readonly number[]): boolean =>
    row.length === bidders && range(bidders).every((at) => row.includes(at));
  const fits = ({
    supply: units,
    priorities,
    wants,
    scores,
  }: CertifiedSetting): boolean | undefined =>
    units.length === goods &&
    Math.max(...units) === supply &&
    Math.min(...units) >= least &&
    (kind === 'matching'
      ? priorities?.length === goods && priorities.every(isOrder)
      : !priorities) &&
    (kind === 'courses' ? wants?.length === bidders && Math.max(...wants) <= 2 : !wants) &&
    (rankings
      ? scores?.length === maxBids && scores.every((score, at) => score > (scores[at + 1] ?? 0))
      : !scores);
  const distinct = (key: (each: CertifiedSetting) => unknown): number =>
    new Set(settings.map((each) => JSON.stringify([key(each)]))).size;
  const orders = range(bidders).reduce((ways, at) => ways * (at + 1), 1);
  const variants = kind === 'matching' ? orders ** goods : kind === 'courses' ? 2 ** bidders : 1;
  const supplies = (supply + 1 - least) ** goods - (supply - least) ** goods;
  const scoreLists = distinct(({ scores }) => scores);
  const needed = supplies * variants * Math.max(1, scoreLists);
  return (
    settings.every(fits) &&
    distinct((each) => [each.supply, each.scores, each.priorities, each.wants]) === needed
  );
}

export function checkCoverage(certificate: Certificate): void {
  const { sizes, kind, verifier, values, form } = certificate;
  if (values && values[0] > values[1]) throw new Rejected('its range of values is empty');
  if (
    form?.scale &&
    (certificate.rankings || form.scale.some((step, at) => step >= form.scale![at + 1]!))
  )
    throw new Rejected('its scale does not rise, or goes with rankings');
  if (certificate.tiedRankings && (!certificate.rankings || kind === 'courses'))
    throw new Rejected('it claims ties where none can be checked');
  if (kind === 'courses' && verifier.mode !== 'none' && verifier.inspect > 0) {
    throw new Rejected('with wants, only proofs without a verifier can be checked');
  }
  for (const size of sizes) {
    if (!hasAllSettings(size, certificate))
      throw new Rejected('a size lacks some of its supplies, priorities or wants');
    // A size is claimed with all those within it.
    for (const lesser of MEASURES.filter((measure) => size[measure] > 1)) {
      const isNext = (other: CertifiedSize): boolean =>
        MEASURES.every((measure) => other[measure] === size[measure] - Number(measure === lesser));
      if (!sizes.some(isNext)) throw new Rejected('it lacks a size that lies within another');
    }
  }
}
