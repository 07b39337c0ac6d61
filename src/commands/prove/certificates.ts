// Writes a certificate, and checks one against a rule.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { parseJson } from '../../formats/document/json-document.js';
import { checkVersion } from '../../formats/scenario/read.js';
import { readSource, type Warn } from '../../formats/source.js';
import { Random } from '../../market/chance/random.js';
import { fingerprintOf } from '../../plugins/fingerprint.js';
import { inBatch } from '../../plugins/guard.js';
import type { Rule } from '../../plugins/rule.js';
import {
  CERTIFICATE_VERSION,
  Rejected,
  certificateSchema,
  type Certificate,
} from '../../prover/checker/certificate.js';
import { checkSize } from '../../prover/checker/check.js';
import { checkCoverage } from '../../prover/checker/coverage.js';
import { sample } from '../../prover/checker/sample.js';
import type { Size } from '../../prover/sizes.js';
import type { Checked } from './document.js';
import { constantsOf, provedFingerprintOf } from './program.js';

const SAMPLES_PER_SIZE = 2000;
const MILLISECONDS_PER_TURN = 100;

export function certificateText(certificate: Certificate): string {
  const asList = (_: string, part: unknown): unknown =>
    part instanceof Int32Array ? Array.from(part) : part;
  return `${JSON.stringify(certificate, asList)}\n`;
}

/** A file that is no certificate at all is bad input. One that is damaged only fails its check. */
export async function readCertificate(file: string, warn: Warn): Promise<Certificate | Rejected> {
  const source = await readSource(file, warn);
  const wanted = 'this is no certificate; prove --certificate writes one';
  if (!/^\s*\{/.test(source.text)) source.fail(wanted);
  const { value } = parseJson(source);
  if (!('certificate' in (value as object))) source.fail(wanted);
  checkVersion(value, CERTIFICATE_VERSION, 'certificate', () => source.at());
  const { data, error } = certificateSchema.safeParse(value);
  return data ?? new Rejected(`it is damaged at ${error.issues[0]!.path.join('.')}`);
}

export async function checkCertificate(
  certificate: Certificate | Rejected,
  { mechanism, source }: Pick<Rule, 'mechanism' | 'source'>,
  seed: number,
  onProgress?: (size: Size) => void,
): Promise<Checked> {
  const start = performance.now();
  let samples = 0;
  const checked = (rejection?: string): Checked => ({
    rule: mechanism.name,
    certificate: certificate instanceof Rejected ? undefined : certificate,
    rejection,
    samples,
    seconds: (performance.now() - start) / 1000,
  });
  try {
    if (certificate instanceof Rejected) throw certificate;
    const fingerprint = (certificate.version === 1 ? fingerprintOf : provedFingerprintOf)(source);
    if (certificate.rule.fingerprint !== fingerprint) {
      throw new Rejected('it was made for another rule, or for other text of this one');
    }
    checkCoverage(certificate);
    const sampled = { rule: mechanism, constants: constantsOf(source) };
    let turnEnds = 0;
    for (const size of certificate.sizes) {
      for (const steps = checkSize(size, certificate); !steps.next().done;) {
        if (performance.now() < turnEnds) continue;
        onProgress?.(size);
        await nextTurn();
        turnEnds = performance.now() + MILLISECONDS_PER_TURN;
      }
      for (const setting of size.settings) {
        const count = Math.ceil(SAMPLES_PER_SIZE / size.settings.length);
        const { compared, misfit } = inBatch(mechanism, () =>
          sample(certificate, size, setting, sampled, new Random(seed, 'check', samples), count),
        );
        if (misfit) throw new Rejected('the rule answers one market otherwise than its trees say');
        samples += compared;
      }
    }
    return checked();
  } catch (error) {
    if (error instanceof Rejected) return checked(error.message);
    throw error;
  }
}
