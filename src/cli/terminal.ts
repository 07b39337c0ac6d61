/** React reads this once, as it loads. */
export function prepareForInk(): void {
  process.env.NODE_ENV = 'production';
}
