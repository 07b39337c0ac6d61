import { clearProgress } from './progress.js';

export function prepareForInk(): void {
  clearProgress();
  // React reads this once, as it loads.
  process.env.NODE_ENV = 'production';
}
