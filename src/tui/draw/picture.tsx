// Ink takes tens of milliseconds over a large frame, and remembers for good every text that it
// measures. So it lays out each shape of screen once, and a frame only fills that in.
import { renderToString } from 'ink';
import type { ReactElement } from 'react';
import type { Block, Panel } from './blocks.js';
import { Layout, SLOTS, SLOT_ROW, leavesOf, slotNumber, type Leaf } from './layout.js';
import { cell, clipped, lengthOf, line, strong, toned, type Line, type Tone } from './line.js';

// The theme's own colours, and none of yellow, blue, black or white, which vanish on some themes.
const STYLES: Record<Tone, readonly [on: number, off: number] | undefined> = {
  plain: undefined,
  faint: [2, 22],
  strong: [1, 22],
  accent: [36, 39],
  good: [32, 39],
  bad: [31, 39],
  loss: [35, 39],
  selected: [7, 27],
};

const SHAPE = ['kind', 'parts', 'width', 'height', 'isFocused'];
const LAYOUTS_KEPT = 32;
const layouts = new Map<string, string>();

function styled(spans: Line, hasColour: boolean): string {
  return spans
    .map(({ text, tone }, at) => {
      const style = hasColour && STYLES[tone];
      if (!style) return text;
      const on = spans[at - 1]?.tone === tone ? '' : `\x1b[${style[0]}m`;
      const off = spans[at + 1]?.tone === tone ? '' : `\x1b[${style[1]}m`;
      return on + text + off;
    })
    .join('');
}

function edge({ isFocused }: Panel, text: string): Line {
  return toned(isFocused ? 'accent' : 'faint', text);
}

function linesIn(leaf: Leaf, slot: (typeof SLOTS)[number]): readonly Line[] {
  if (leaf.kind === 'text' || slot === 'body') return leaf.lines;
  const { title, note, width } = leaf;
  const label = (text: Line): Line => (text.length > 0 ? line(' ', text, ' ') : []);
  if (slot === 'top') {
    const head = label(clipped(typeof title === 'string' ? strong(title) : title, width - 4));
    return [line(edge(leaf, '╭'), head, edge(leaf, `${'─'.repeat(width - 2 - lengthOf(head))}╮`))];
  }
  const foot = label(clipped(note, width - 6));
  return [line(edge(leaf, `╰${'─'.repeat(width - 3 - lengthOf(foot))}`), foot, edge(leaf, '─╯'))];
}

export function layoutOf(block: Block, hasColour: boolean): ReactElement {
  return <Layout block={block} sideOf={(panel) => styled(edge(panel, '│'), hasColour)} />;
}

/** The rows of a rendered layout, with the block's text in its slots. */
export function filled(layout: string, block: Block, hasColour: boolean): string[] {
  const slots = leavesOf(block).flatMap((leaf) => SLOTS.map((slot) => [...linesIn(leaf, slot)]));
  const fill = (run: string): string =>
    styled(cell(slots[slotNumber(run)]!.shift(), run.length), hasColour);
  return layout.split('\n').map((row) => row.replace(SLOT_ROW, fill).trimEnd());
}

export function rowsOf(block: Block, columns: number, hasColour: boolean): string[] {
  const shape = `${columns} ${hasColour} ${JSON.stringify(block, SHAPE)}`;
  if (!layouts.has(shape)) {
    if (layouts.size === LAYOUTS_KEPT) layouts.clear();
    layouts.set(shape, renderToString(layoutOf(block, hasColour), { columns }));
  }
  return filled(layouts.get(shape)!, block, hasColour);
}
