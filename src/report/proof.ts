import { commandsText } from '../commands/audit/view.js';
import { gainText, sideBySide } from '../commands/audit/words.js';
import { outsideOf } from '../prover/outside.js';
import type { Checked, ProofReport } from './documents/proof.js';
import { explanationText } from './explanation.js';
import { marketTable } from './market.js';
import {
  SIZE_HEADINGS,
  arithmeticText,
  coverageText,
  exceptText,
  largestOf,
  originText,
  proofHeadline,
  provedSizes,
  ratioText,
  reasonText,
  scopeText,
  sizeCells,
  workText,
} from './proof-words.js';
import { counted, duration, paragraphs, printable, prose, table, verifierText } from './text.js';

/** `reproduce` holds commands that show the same again. */
export function proofText(result: ProofReport, reproduce: readonly string[] = []): string {
  const { witness, verdict, worstMarket } = result;
  const proved = witness ? [] : provedSizes(result);
  const lead = verdict === 'proved' ? '' : 'Proved before that:\n';
  return paragraphs(
    prose(proofHeadline(result)),
    witness && marketTable(witness.scenario),
    witness && table([witness.bidder, 'the truth', 'the lie'], sideBySide(witness, result)),
    witness && prose(gainText(witness, result), originText(result)),
    witness && explanationText(witness),
    prose(reasonText(result)),
    proved.length > 0 && lead + table(SIZE_HEADINGS, proved.map(sizeCells)),
    proved.length > 0 && prose(coverageText(result), arithmeticText(result)),
    prose(ratioText(result)),
    worstMarket && marketTable(worstMarket.scenario),
    prose(workText(result)),
    witness && commandsText('To reproduce it:', reproduce),
  );
}

export function checkText({ rule, certificate, rejection, samples, seconds }: Checked): string {
  if (rejection !== undefined) {
    return paragraphs(
      prose(
        printable(`Rejected: the certificate shows nothing about ${rule}, because ${rejection}.`),
      ),
    );
  }
  const { verifier, notion, known, rankings, kind, values, arithmetic, sizes } = certificate!;
  const scores = new Map(
    largestOf(sizes).flatMap(({ settings }) =>
      settings.map((each) => [each.scores?.join(), each.scores!]),
    ),
  );
  const outside = outsideOf(certificate!);
  const covered = scopeText(
    {
      kind,
      values,
      scoreLists: rankings ? [...scores.values()] : undefined,
    },
    outside,
  );
  return paragraphs(
    prose(
      `The certificate holds, and fits ${printable(rule)}, up to the sizes below${exceptText(outside)}.`,
    ),
    table(SIZE_HEADINGS, largestOf(sizes).map(sizeCells)),
    prose(
      `Proved, by code that is apart from the prover's: its decision trees answer every market of those sizes, and no lie pays against them, for ${covered}, under ${verifierText(verifier)}, notion ${notion}${known ? ', known sets' : ''}.`,
    ),
    prose(
      `Only sampled: that the trees are what the rule does. Its fingerprint matches, and it agreed with them on ${counted(samples, 'market')}.`,
      arithmetic === 'reals' && 'The rule rounds, so the trees stand for it on the reals.',
      `This took ${duration(seconds)}.`,
    ),
  );
}
