import { witnessSections } from '../../commands/audit/page.js';
import { nameOf } from '../../market/scenario/scenario.js';
import type { ProofReport } from '../documents/proof.js';
import {
  SIZE_HEADINGS,
  arithmeticText,
  coverageText,
  originText,
  proofHeadline,
  provedSizes,
  ratioText,
  reasonText,
  sizeCells,
  workText,
} from '../proof-words.js';
import { rulesText } from '../rounds.js';
import { duration, figure } from '../text.js';
import type { Page } from './frame.js';
import { marketView } from './market.js';
import { finding, markup, note, paragraph, section, table, tiles, type Content } from './markup.js';

const count = (number: number): string => number.toLocaleString('en-US');

function sizesSection(result: ProofReport): Content {
  const { sizes, witness } = result;
  const proved = witness ? [] : provedSizes(result);
  const hasRatios = sizes.some(({ ratio }) => ratio !== undefined);
  const all = table(
    [...SIZE_HEADINGS, 'verdict', ...(hasRatios ? ['>worst ratio'] : [])],
    sizes.map((size) => [
      ...sizeCells(size),
      size.verdict,
      ...(hasRatios ? [size.ratio === undefined ? '' : figure(size.ratio)] : []),
    ]),
  );
  if (proved.length === 0) return sizes.length > 0 && section('The sizes that were tried', all);
  return section(
    'What is proved',
    table(SIZE_HEADINGS, proved.map(sizeCells)),
    paragraph(coverageText(result)),
    paragraph(arithmeticText(result)),
    markup`<details><summary>Every size that was tried</summary>${all}</details>\n`,
  );
}

export async function proofPage(result: ProofReport): Promise<Page> {
  const { settings, verdict, witness, worstMarket, sizes, ratio } = result;
  const body = [
    finding(proofHeadline(result), verdict === 'proved' ? 'calm' : 'alarm'),
    paragraph(originText(result)),
    paragraph(reasonText(result)),
    tiles([
      ['sizes proved', count(sizes.filter((size) => size.verdict === 'proved').length)],
      ['paths followed', count(result.paths)],
      ratio === undefined ? ['time', duration(result.seconds)] : ['worst ratio', figure(ratio, 4)],
    ]),
    witness && (await witnessSections(witness, result)),
    sizesSection(result),
    ratio !== undefined &&
      section(
        'The worst ratio',
        paragraph(ratioText(result)),
        worstMarket && marketView(worstMarket.scenario, 'compare'),
      ),
    note(workText(result)),
  ];
  const title = `Can any lie pay against ${nameOf(settings.mechanism)}?`;
  return { kind: 'proof', title, subtitle: rulesText(settings), body };
}
