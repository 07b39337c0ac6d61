// What `import` sees of a CommonJS module.
import { types } from 'node:util';

function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return Object(value) === value;
}

/**
 * In Node the default import is `module.exports`. Compilers take `exports.default` instead if the
 * module was compiled from an ES module, and people write for both, so there both readings work.
 */
function defaultOf(exports: Record<PropertyKey, unknown>): unknown {
  if (!exports.__esModule || !('default' in exports)) return exports;
  const inner = exports.default;
  const isPlain = isObject(inner) && Object.getPrototypeOf(inner) === Object.prototype;
  if (!isPlain && typeof inner !== 'function') return inner;
  return new Proxy(inner, {
    get: (own, key): unknown => Reflect.get(key in own ? own : exports, key),
  });
}

export function namespaceOf(exports: unknown): unknown {
  if (types.isModuleNamespaceObject(exports)) return exports;
  if (!isObject(exports)) return { default: exports };
  const fallback = defaultOf(exports);
  return new Proxy(exports, { get: (own, key) => (key === 'default' ? fallback : own[key]) });
}
