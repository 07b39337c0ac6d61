// What can lie over a view and take its keys.

export interface Menu {
  readonly kind: 'menu';
  readonly title: string;
  readonly items: readonly { readonly label: string; readonly detail?: string }[];
  at: number;
  /** Present if several items can be chosen. */
  readonly ticked?: Set<number>;
  accept(chosen: readonly number[]): void | Promise<void>;
}

export interface Prompt {
  readonly kind: 'prompt';
  readonly title: string;
  text: string;
  accept(text: string): void | Promise<void>;
}

/** It hides one player's values while the keyboard passes to the next. */
export interface Curtain {
  readonly kind: 'curtain';
  readonly name: string;
}

export type Dialog = Menu | Prompt | Curtain | { readonly kind: 'help' };

export function clamped(index: number, count: number): number {
  return Math.max(0, Math.min(count - 1, index));
}
