import { witnessView } from '../audit/view.js';
import { breakdownText } from '../audit/words.js';
import { nameOf } from '../../market/scenario/scenario.js';
import { outsideOf } from '../../prover/outside.js';
import { type Checked, type ProofReport } from './document.js';
import { marketView } from '../../report/market.js';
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
} from './words.js';
import { rulesText } from '../../report/rounds.js';
import {
  counted,
  duration,
  figure,
  printable,
  verifierText,
  withCommas,
} from '../../report/text.js';
import {
  commands,
  finding,
  folded,
  note,
  onPage,
  paragraph,
  paragraphs,
  runOn,
  section,
  table,
  tight,
  tiles,
  type Page,
  type View,
} from '../../report/view.js';

function sizesSection(result: ProofReport): View {
  const { sizes, witness, verdict } = result;
  const proved = witness ? [] : provedSizes(result);
  const hasRatios = sizes.some(({ ratio }) => ratio !== undefined);
  const all = table(
    [...SIZE_HEADINGS, 'verdict', ...(hasRatios ? ['>worst ratio'] : [])],
    sizes.map((size) => [
      ...sizeCells(size),
      size.verdict,
      size.ratio === undefined ? '' : figure(size.ratio),
    ]),
  );
  if (proved.length === 0) return onPage(section('The sizes that were tried', all));
  return section(
    'What is proved',
    tight(
      verdict !== 'proved' && 'Proved before that:',
      table(SIZE_HEADINGS, proved.map(sizeCells)),
    ),
    runOn(paragraphs([coverageText(result), arithmeticText(result)])),
    folded('Every size that was tried', all),
  );
}

/** `reproduce` holds commands that show the same again. */
export function proofView(result: ProofReport, reproduce: readonly string[] = []): Page {
  const { settings, verdict, witness, worstMarket, sizes, ratio } = result;
  const body = [
    finding(proofHeadline(result), verdict === 'proved' ? 'calm' : 'alarm'),
    tiles([
      ['sizes proved', withCommas(sizes.filter((size) => size.verdict === 'proved').length)],
      ['paths followed', withCommas(result.paths)],
      ratio === undefined ? ['time', duration(result.seconds)] : ['worst ratio', figure(ratio, 4)],
    ]),
    witness && witnessView(witness, result, { remark: originText(result) }),
    paragraph(breakdownText(result.fault)),
    paragraph(reasonText(result)),
    sizesSection(result),
    section(
      'The worst ratio',
      paragraph(ratioText(result)),
      worstMarket && marketView(worstMarket.scenario, 'compare'),
    ),
    note(workText(result)),
    witness && commands('To reproduce it:', reproduce),
  ];
  const title = `Can any lie pay against ${nameOf(settings.mechanism)}?`;
  return { kind: 'proof', title, subtitle: rulesText(settings), body };
}

export function checkView({ rule, certificate, rejection, samples, seconds }: Checked): View {
  if (rejection !== undefined) {
    return [
      paragraph(
        printable(`Rejected: the certificate shows nothing about ${rule}, because ${rejection}.`),
      ),
    ];
  }
  const { verifier, notion, known, rankings, kind, values, form, arithmetic, sizes } = certificate!;
  const scores = new Map(
    largestOf(sizes).flatMap(({ settings }) =>
      settings.map((each) => [each.scores?.join(), each.scores!]),
    ),
  );
  const outside = outsideOf(certificate!);
  const scoreLists = rankings ? [...scores.values()] : undefined;
  const covered = scopeText({ kind, values, form, scoreLists }, outside);
  return [
    paragraph(
      `The certificate holds, and fits ${printable(rule)}, up to the sizes below${exceptText(outside)}.`,
    ),
    table(SIZE_HEADINGS, largestOf(sizes).map(sizeCells)),
    paragraph(
      `Proved, by code that is apart from the prover's: its decision trees answer every market of those sizes, and no lie pays against them, for ${covered}, under ${verifierText(verifier)}, notion ${notion}${known ? ', known sets' : ''}.`,
    ),
    paragraph(
      `Only sampled: that the trees are what the rule does. Its fingerprint matches, and it agreed with them on ${counted(samples, 'market')}.`,
      arithmetic === 'reals' && 'The rule rounds, so the trees stand for it on the reals.',
      `This took ${duration(seconds)}.`,
    ),
  ];
}
