// Ink places the panels and draws their sides. Where text will go, it leaves numbered slots.
import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { inside, type Block, type Panel, type Size } from './blocks.js';

const FIRST_SLOT = 0xe000;

/** One row of one slot: a run of one private-use character. */
export const SLOT_ROW = /([\ue000-\uf8ff])\1*/g;

export function slotNumber(run: string): number {
  return run.charCodeAt(0) - FIRST_SLOT;
}

export const SLOTS = ['top', 'body', 'bottom'] as const;

export type Leaf = Exclude<Block, { parts: unknown }>;

/** Leaf number n has the slots 3n to 3n + 2. */
export function leavesOf(block: Block): Leaf[] {
  return 'parts' in block ? block.parts.flatMap(leavesOf) : [block];
}

interface Place {
  readonly leaf: number;
  readonly slot: (typeof SLOTS)[number];
}

function Slot({ leaf, slot, width, height }: Place & Size): ReactNode {
  const mark = String.fromCharCode(FIRST_SLOT + leaf * SLOTS.length + SLOTS.indexOf(slot));
  return (
    <Box width={width} height={height} flexShrink={0}>
      <Text>{Array(height).fill(mark.repeat(width)).join('\n')}</Text>
    </Box>
  );
}

const NO_EDGES = {
  top: '',
  bottom: '',
  topLeft: '',
  topRight: '',
  bottomLeft: '',
  bottomRight: '',
};

/** Ink's borders have no titles, so the top and bottom edges are slots too. */
function PanelBox({ panel, leaf, side }: { panel: Panel; leaf: number; side: string }): ReactNode {
  return (
    <Box flexDirection="column" width={panel.width} flexShrink={0}>
      <Slot leaf={leaf} slot="top" width={panel.width} height={1} />
      <Box
        borderStyle={{ ...NO_EDGES, left: side, right: side }}
        borderTop={false}
        borderBottom={false}
        paddingX={1}
      >
        <Slot leaf={leaf} slot="body" {...inside(panel)} />
      </Box>
      <Slot leaf={leaf} slot="bottom" width={panel.width} height={1} />
    </Box>
  );
}

export function Layout(props: { block: Block; sideOf: (panel: Panel) => string }): ReactNode {
  const leaves = leavesOf(props.block);

  function place(block: Block, key?: number): ReactNode {
    if ('parts' in block) {
      return (
        <Box key={key} flexDirection={block.kind} flexShrink={0}>
          {block.parts.map(place)}
        </Box>
      );
    }
    const { width, height } = block;
    const leaf = leaves.indexOf(block);
    if (block.kind === 'text') return <Slot key={key} slot="body" {...{ leaf, width, height }} />;
    return <PanelBox key={key} panel={block} leaf={leaf} side={props.sideOf(block)} />;
  }

  return place(props.block);
}
