// A module with all that it imports, as one function body. Node runs it as it is, and the prover
// runs it with hooks, so the two cannot read an import or a type in different ways.
import { SourceMap, type SourceMapPayload } from 'node:module';
import { dirname, resolve } from 'node:path';

/** The one name through which compiled code reaches whoever runs it. */
export const RUNNER = '__bluffbox';

/** An import that was not compiled in. Without a `name` it is loaded only for its effects. */
export interface Import {
  readonly specifier: string;
  /** The free variable that stands for it in the code. */
  readonly name?: string;
  /** Without one, the whole namespace. */
  readonly member?: string;
}

export interface Compiled {
  readonly entry: string;
  /** It is given `require` and its imports, and hands its exports to `__bluffbox.loaded`. */
  readonly code: string;
  readonly sourceMap: string;
  readonly imports: readonly Import[];
  /** What it may ask of `require`. */
  readonly required: readonly string[];
  /** It awaits at its top level. */
  readonly awaits: boolean;
  /** The real paths of all that went into it, and of those that belong to no package. */
  readonly files: readonly string[];
  readonly ownFiles: readonly string[];
}

export interface Origin {
  readonly file: string;
  readonly line: number;
}

/** Leads from the compiled code back to the files. */
export class Origins {
  private map: SourceMap | undefined;

  constructor(private readonly compiled: Pick<Compiled, 'entry' | 'sourceMap'>) {}

  /** Lines count from 1, and columns from 0. The compiler's own helpers have no origin. */
  at(line: number, column: number): Origin | undefined {
    const { entry, sourceMap } = this.compiled;
    this.map ??= new SourceMap(JSON.parse(sourceMap) as SourceMapPayload);
    const found = this.map.findEntry(line - 1, column);
    if (!('originalSource' in found) || found.generatedLine !== line - 1) return undefined;
    const file = resolve(dirname(entry), decodeURIComponent(found.originalSource));
    return { file, line: found.originalLine + 1 };
  }
}
