import { inside, panel, type Dimensions, type Region } from '../draw/blocks.js';
import { cell, faint, line, strong, toned, type Line } from '../draw/line.js';
import { inView, pointer, widest } from '../draw/lists.js';
import { KEYS } from '../keys.js';
import type { Curtain, Dialog, Menu, Prompt } from '../model/dialog.js';

// The footer always shows the others.
export const HELP_COLUMNS = [
  ['Time', 'Look'],
  ['What if', 'Play'],
];

function helpView(size: Dimensions): Region {
  const { width, height } = inside(size);
  const linesOf = (groups: readonly string[], gap: readonly Line[]): Line[] =>
    groups.flatMap((group, at) => [
      ...(at > 0 ? gap : []),
      strong(group),
      ...KEYS[group]!.map(({ label, help }) => line(cell(toned('accent', ` ${label}`), 11), help)),
    ]);
  const spaced = HELP_COLUMNS.map((groups) => linesOf(groups, [[]]));
  const [left, right] = spaced.every((lines) => lines.length <= height)
    ? spaced
    : HELP_COLUMNS.map((groups) => linesOf(groups, []));
  const half = Math.min(50, Math.floor(width / 2));
  const lines = Array.from({ length: height }, (_, at) => line(cell(left![at], half), right![at]));
  return panel('Keys', size, lines, { isFocused: true });
}

function menuView({ title, items, at, ticked }: Menu, size: Dimensions): Region {
  const shown = inView(at, inside(size).height, items.length);
  const labels = shown.map((index) => items[index]!.label);
  const width = widest(labels, 0, size.width - 12);
  const lines = shown.map((index) => {
    const { label, detail } = items[index]!;
    return line(
      pointer(index === at),
      ticked && (ticked.has(index) ? '[x] ' : '[ ] '),
      cell(toned(index === at ? 'selected' : 'plain', label), width),
      detail && faint(`  ${detail}`),
    );
  });
  return panel(title, size, lines, { isFocused: true, note: faint(`${at + 1}/${items.length}`) });
}

function curtainView({ name }: Curtain, size: Dimensions): Region {
  const lines = [
    line('Pass the keyboard to ', strong(name), ', and look away.'),
    faint('Her true values show when she presses space.'),
  ];
  return panel('Next turn', size, lines, { isFocused: true });
}

export function dialogView(dialog: Exclude<Dialog, Prompt>, size: Dimensions): Region {
  if (dialog.kind === 'curtain') return curtainView(dialog, size);
  return dialog.kind === 'help' ? helpView(size) : menuView(dialog, size);
}
