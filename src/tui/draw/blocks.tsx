// The boxes that a screen is made of. The views fill them with lines, and Ink lays them out.
import { Box, Text, Transform } from 'ink';
import { createElement, type ReactElement } from 'react';
import { clipped, lengthOf, line, strong, styled, toned, type Line, type Piece } from './line.js';

export type Region = ReactElement;

export interface Dimensions {
  readonly width: number;
  readonly height: number;
}

/**
 * Ink remembers for good every text that it measures, which a live screen cannot afford. So it
 * measures a blank block of the right height, and gets the lines as that block is written.
 */
export function text(lines: readonly Line[], width: number, height = lines.length): Region {
  return (
    <Box width={width} height={height} flexShrink={0}>
      <Transform transform={(_blank, at) => styled(clipped(lines[at], width))}>
        <Text>{' \n'.repeat(Math.max(0, height - 1))} </Text>
      </Transform>
    </Box>
  );
}

export function row(...parts: readonly (Region | false)[]): Region {
  return createElement(Box, { flexDirection: 'row', flexShrink: 0 }, ...parts);
}

export function column(...parts: readonly (Region | false)[]): Region {
  return createElement(Box, { flexDirection: 'column', flexShrink: 0 }, ...parts);
}

/** The room within a panel's border and padding. */
export function inside({ width, height }: Dimensions): Dimensions {
  return { width: width - 4, height: height - 2 };
}

function label(text: Line): Line {
  return text.length > 0 ? line(' ', text, ' ') : [];
}

const NO_EDGES = {
  top: '',
  bottom: '',
  topLeft: '',
  topRight: '',
  bottomLeft: '',
  bottomRight: '',
};

/** Ink's borders have no titles, so the top edge and the bottom one, with the `note`, are lines of their own. */
export function panel(
  title: Piece,
  size: Dimensions,
  lines: readonly Line[],
  { note, isFocused }: { readonly note?: Piece; readonly isFocused?: boolean } = {},
): Region {
  const [{ width }, room] = [size, inside(size)];
  const edge = (text: string): Line => toned(isFocused ? 'accent' : 'faint', text);
  const head = label(clipped(typeof title === 'string' ? strong(title) : title, width - 4));
  const foot = label(clipped(note, width - 6));
  const top = line(edge('╭'), head, edge(`${'─'.repeat(width - 2 - lengthOf(head))}╮`));
  const bottom = line(edge(`╰${'─'.repeat(width - 3 - lengthOf(foot))}`), foot, edge('─╯'));
  const side = styled(edge('│'));
  return (
    <Box flexDirection="column" width={width} flexShrink={0}>
      {text([top], width)}
      <Box
        borderStyle={{ ...NO_EDGES, left: side, right: side }}
        borderTop={false}
        borderBottom={false}
        paddingX={1}
      >
        {text(lines, room.width, room.height)}
      </Box>
      {text([bottom], width)}
    </Box>
  );
}

/** A left part of this width, and the rest. */
export function splitAcross({ width, height }: Dimensions, left: number): [Dimensions, Dimensions] {
  const first = Math.round(left);
  return [
    { width: first, height },
    { width: width - first, height },
  ];
}

/** A top part of this height, and the rest. */
export function splitDown({ width, height }: Dimensions, top: number): [Dimensions, Dimensions] {
  const first = Math.round(top);
  return [
    { width, height: first },
    { width, height: height - first },
  ];
}
