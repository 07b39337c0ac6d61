// Coalitions and false names, in sentences and rows for the terminal and the page.
import { apart } from '../../report/rounds.js';
import { counted, figure, inWords, printable, sentences } from '../../report/text.js';
import type { Table } from '../../report/view.js';
import type { AuditReport, Member, Witness } from './document.js';

/** The kind of lie that a verdict is about. */
export function coverageText(settings: AuditReport['settings']): string {
  const { coalition, gain, falseNames, rivals, planRounds, domain } = settings;
  if (planRounds === 1)
    return 'This covers only the first round, in which the rule’s memory plays no part; give --rounds.';
  if (planRounds)
    return `This covers one liar’s plans over ${domain ? 'up to ' : ''}${counted(planRounds, 'round')}, if she knows the others’ bids in all of them.`;
  if (coalition) {
    const pays = gain === 'some' ? 'none loses and one gains' : 'every member gains';
    return `This covers coalitions of up to ${counted(coalition, 'bidder')} in which ${pays}.`;
  }
  if (falseNames) return `This covers one bidder with up to ${counted(falseNames, 'false name')}.`;
  if (!rivals) return 'This covers one liar, under her own name, who knows the others’ bids.';
  const source =
    rivals === 'types' ? 'drawn from their types' : 'resampled from one another’s lists';
  return `This covers one liar who does not know the others’ bids, on average over rivals ${source}.`;
}

function hasFalseNames({ members = [] }: Witness): boolean {
  return members.some(({ aliasOf }) => aliasOf !== undefined);
}

/** Each row with a label, and those without one that follow it. */
function sectionsOf(rows: readonly string[][]): string[][][] {
  const sections: string[][][] = [];
  for (const row of rows) if (row[0] || !sections.at(-1)?.push(row)) sections.push([row]);
  return sections;
}

/** `rowsOf` gives one declaration's rows of a label, the truth and the lie; the last is the utility. */
export function witnessTables(witness: Witness, rowsOf: (member: Member) => string[][]): Table[] {
  const members = witness.members ?? [witness];
  if (!hasFalseNames(witness))
    return members.map((member) => ({
      headings: [member.bidder, 'the truth', 'the lie'],
      rows: rowsOf(member),
    }));
  const each = members.map((member) => sectionsOf(rowsOf(member)));
  const [label, honest, lying] = each[0]!.at(-1)![0]!;
  const rows = each[0]!.slice(0, -1).flatMap((own, section) => {
    const length = Math.max(...each.map((sections) => sections[section]!.length));
    return Array.from({ length }, (_, row) => [
      own[row]?.[0] ?? '',
      own[row]?.[1] ?? '',
      ...each.map((sections) => sections[section]![row]?.[2] ?? ''),
    ]);
  });
  return [
    {
      headings: [witness.bidder, 'the truth', ...members.map(({ bidder }) => `as ${bidder}`)],
      rows: [...rows, [label!, honest!, `${lying!} together`]],
    },
  ];
}

function memberText({ bidder, gain, type, lie, whyUncaught }: Member): string {
  const result = gain > 0 ? `gains ${figure(gain)}` : 'is as well off as before';
  return printable(
    `${bidder} ${result}${JSON.stringify(lie) === JSON.stringify(type) ? ', and tells the truth.' : `. ${whyUncaught}`}`,
  );
}

/** Who gains what, and why nobody is caught. */
export function payoffText(witness: Witness): string {
  const { bidder, gain, honestUtility, lyingUtility, members = [witness] } = witness;
  if (!hasFalseNames(witness)) {
    const needed = members.length > 1 && 'Without any one of them it does not pay.';
    return sentences(...members.map(memberText), needed);
  }
  const [honest, lying] = apart(honestUtility, lyingUtility);
  const byReason = new Map<string, string[]>();
  for (const { bidder: name, whyUncaught } of members)
    byReason.set(whyUncaught, [...(byReason.get(whyUncaught) ?? []), name]);
  return printable(
    [
      `${bidder} gains ${figure(gain)}: her ${members.length} names together bring her ${lying}, and the truth ${honest}.`,
      ...[...byReason].map(([why, names]) => `As ${inWords(names)}: ${why}`),
    ].join(' '),
  );
}
