/** Ink and React read these once, as they load. */
export function prepareForInk(): void {
  const { env } = process;
  env.NODE_ENV = 'production';
  // There is a real terminal, so Ink must draw every frame, whatever these say.
  for (const name of ['CI', 'CONTINUOUS_INTEGRATION']) delete env[name];
  if (env.NO_COLOR) env.FORCE_COLOR = '0';
}
