const LONGEST_WINDOW_SECONDS = 30;
const SAMPLE_SECONDS = 0.02;

/** How fast a count has grown of late. The start is left out, since cold code is slow. */
export class Rate {
  private readonly samples: { readonly seconds: number; readonly count: number }[] = [];
  /** Undefined until there are two counts. */
  perSecond: number | undefined;

  note(seconds: number, count: number): void {
    const { samples } = this;
    const windowStart = Math.max(seconds / 2, seconds - LONGEST_WINDOW_SECONDS);
    while (samples[1] && samples[1].seconds <= windowStart) samples.shift();
    const [first] = samples;
    if (first && seconds > first.seconds)
      this.perSecond = (count - first.count) / (seconds - first.seconds);
    if (!first || seconds - samples.at(-1)!.seconds > SAMPLE_SECONDS)
      samples.push({ seconds, count });
  }
}
