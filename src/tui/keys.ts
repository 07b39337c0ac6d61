// The one table of keys. The handler, the footer and the help all read it.
import { Editor } from './model/editor.js';
import { SORTS } from './model/order.js';
import type { Session, View } from './model/session.js';
import { chooseMechanism, switchVerifier } from './model/what-if.js';

/** What has the keyboard: the dialog if there is one, or else the view. */
type Focus = View | 'menu' | 'ticks' | 'prompt' | 'help';
type Action = (session: Session) => unknown;

export interface Binding {
  readonly label: string;
  readonly help: string;
  /** Its word in the footer, if it earns a place there. */
  readonly hint?: string;
  /** In its place where declarations are rankings; empty to leave it out. */
  readonly rankingHint?: string;
  readonly on: readonly Focus[];
  readonly keys: Readonly<Record<string, Action>>;
}

const WATCHING: readonly Focus[] = ['overview', 'bidder', 'round'];
const VIEWS: readonly Focus[] = [...WATCHING, 'play'];
const MENUS: readonly Focus[] = ['menu', 'ticks'];
const PAGE = 10;

function after<T>(items: readonly T[], item: T, by = 1): T {
  return items.at((items.indexOf(item) + by) % items.length)!;
}

const move = (by: number) => (session: Session) => session.move(by);
const edit = (use: (editor: Editor) => void) => (session: Session) => use(new Editor(session));
const speed = (by: 1 | -1) => (session: Session) => session.playback.changeSpeed(by);
const turn = (by: 1 | -1) => (s: Session) => s.open(after(s.views, s.view, by));
const open = (view: View) => (s: Session) => s.views.includes(view) && s.open(view);
const close: Action = (session) => (session.dialog = undefined);
const raise = edit((editor) => editor.nudge(1));
const UP_DOWN = { up: move(-1), down: move(1), k: move(-1), j: move(1) };

function back(session: Session): void {
  const { round, timeline } = session.playback;
  session.playback.step(-1);
  if (round > 0 && round === timeline.oldest) {
    session.notice = `Only the last ${timeline.capacity} rounds are kept; r starts again.`;
  }
}

function backToCatch(session: Session): void {
  if (!session.playback.backToCatch()) session.notice = 'No earlier catch among the kept rounds.';
}

function sort(session: Session): void {
  session.sort = after(SORTS, session.sort);
  session.bidder = session.order()[0]!;
}

function accept(session: Session): void | Promise<void> {
  const { dialog } = session;
  session.dialog = undefined;
  if (dialog?.kind === 'prompt') return dialog.accept(dialog.text);
  if (dialog?.kind === 'menu') return dialog.accept([...(dialog.ticked ?? [dialog.at])]);
}

function tick({ dialog }: Session): void {
  if (dialog?.kind === 'menu' && !dialog.ticked?.delete(dialog.at)) dialog.ticked?.add(dialog.at);
}

const retype = (change: (text: string) => string) => (session: Session) =>
  session.dialog?.kind === 'prompt' && (session.dialog.text = change(session.dialog.text));

const TYPING = Object.fromEntries(
  [...'0123456789.,e+-'].map((key) => [key, retype((text) => (text + key).slice(0, 30))]),
);

// prettier-ignore
export const KEYS: Readonly<Record<string, readonly Binding[]>> = {
  Play: [
    { label: 'enter', hint: 'play', help: 'declare, and play a round', on: ['play'], keys: { enter: edit((e) => e.playRound()) } },
    { label: '+ -', hint: 'value', rankingHint: 'move', help: 'raise or lower the bid', on: ['play'], keys: { '+': raise, '=': raise, '-': edit((e) => e.nudge(-1)) } },
    { label: 'e', hint: 'type', rankingHint: '', help: 'type its value', on: ['play'], keys: { e: edit((e) => e.askValue()) } },
    { label: 'x', hint: 'hide', rankingHint: 'drop', help: 'hide it, or bring it back', on: ['play'], keys: { x: edit((e) => e.toggleHidden()) } },
    { label: 'g', hint: 'goods', rankingHint: '', help: 'change its goods', on: ['play'], keys: { g: edit((e) => e.changeGoods()) } },
    { label: 'u', help: 'change its units, as in 8,1', on: ['play'], keys: { u: edit((e) => e.askUnits()) } },
    { label: 'b', hint: 'best lie', help: 'ask the audit for a lie', on: ['play'], keys: { b: edit((e) => e.askAudit()) } },
    { label: 't', hint: 'truth', help: 'go back to the truth', on: ['play'], keys: { t: edit((e) => e.tellTruth()) } },
    { label: 'a', hint: 'add', help: 'add a bid', on: ['play'], keys: { a: edit((e) => e.add()) } },
  ],
  Time: [
    { label: 'space', hint: 'pause', help: 'pause, or go on', on: VIEWS, keys: { space: (s) => s.playback.toggle() } },
    { label: '← →', hint: 'round', help: 'a round back or forwards', on: VIEWS, keys: { left: back, h: back, right: (s) => s.playback.step(1), l: (s) => s.playback.step(1) } },
    { label: '↑ ↓', hint: 'step', help: 'a step of the mechanism', on: ['round'], keys: UP_DOWN },
    { label: 'c C', hint: 'catch', help: 'the next or last catch', on: VIEWS, keys: { c: (s) => s.playback.seekCatch(), C: backToCatch } },
    { label: '+ -', hint: 'speed', help: 'faster or slower', on: WATCHING, keys: { '+': speed(1), '=': speed(1), '-': speed(-1) } },
    { label: 'r', help: 'start again', on: VIEWS, keys: { r: (s) => s.restart() } },
  ],
  'What if': [
    { label: 'm', hint: 'rule', help: 'choose another mechanism', on: VIEWS, keys: { m: chooseMechanism } },
    { label: 'v', hint: 'verifier', help: 'switch the verifier’s mode', on: VIEWS, keys: { v: switchVerifier } },
  ],
  Look: [
    { label: '↑ ↓', hint: 'select', help: 'select a bidder or a bid', on: ['overview', 'bidder', 'play', ...MENUS], keys: UP_DOWN },
    { label: 'pgup pgdn', help: 'ten at a time', on: [...VIEWS, ...MENUS], keys: { pgup: move(-PAGE), pgdn: move(PAGE) } },
    { label: 'home end', help: 'the first or the last', on: [...VIEWS, ...MENUS], keys: { home: move(-Infinity), end: move(Infinity) } },
    { label: 's', hint: 'sort', help: 'sort the bidders', on: ['overview', 'bidder'], keys: { s: sort } },
    { label: 'enter', hint: 'detail', help: 'the selected bidder', on: ['overview'], keys: { enter: open('bidder') } },
    { label: 'tab 1-4', hint: 'view', help: 'another view', on: VIEWS, keys: { tab: turn(1), backtab: turn(-1), 1: open('overview'), 2: open('bidder'), 3: open('round'), 4: open('play') } },
    { label: 'esc', help: 'the overview', on: VIEWS, keys: { esc: open('overview') } },
  ],
  Dialogs: [
    { label: 'space', hint: 'tick', help: 'tick a good', on: ['ticks'], keys: { space: tick } },
    { label: '0-9 .', hint: 'type', help: 'type a number', on: ['prompt'], keys: { ...TYPING, backspace: retype((text) => text.slice(0, -1)) } },
    { label: 'enter', hint: 'accept', help: 'accept', on: [...MENUS, 'prompt'], keys: { enter: accept } },
    { label: 'esc', hint: 'close', help: 'close', on: [...MENUS, 'prompt', 'help'], keys: { esc: close, '?': close } },
  ],
  Always: [
    { label: '?', hint: 'keys', help: 'these keys', on: VIEWS, keys: { '?': (s) => (s.dialog = { kind: 'help' }) } },
    { label: 'q', hint: 'quit', help: 'quit', on: [...VIEWS, ...MENUS, 'prompt', 'help'], keys: { q: (s) => (s.ending = 'quit'), 'ctrl-c': (s) => (s.ending = 'interrupt') } },
  ],
};

export function activeBindings({ dialog, view }: Session): Binding[] {
  const focus = dialog?.kind === 'menu' && dialog.ticked ? 'ticks' : (dialog?.kind ?? view);
  return Object.values(KEYS)
    .flat()
    .filter(({ on }) => on.includes(focus));
}

export async function press(session: Session, key: string): Promise<void> {
  const binding = activeBindings(session).find(({ keys }) => Object.hasOwn(keys, key));
  if (!binding) return;
  session.notice = undefined;
  await binding.keys[key]!(session);
}
