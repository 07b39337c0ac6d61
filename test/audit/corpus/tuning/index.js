import { auctions } from './auctions.js';
import { rankings } from './rankings.js';

/** Manipulable rules. Each has a `lie`: a case in which lying pays, bids being [goods, value]. */
export const broken = [...auctions, ...rankings];

export { sound } from './sound.js';
