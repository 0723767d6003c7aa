import type { StreamShape } from "../encoder.ts";

const MOST_KEPT = 32;

/** Keeps what was built for a stream's columns. The engine optimises its code, and would start over on a copy. */
export function perStream<T>(build: (stream: StreamShape) => T): (stream: StreamShape) => T {
  const kept = new Map<string, T>();
  return (stream) => {
    const key = JSON.stringify({ ...stream, name: undefined });
    if (!kept.has(key) && kept.size >= MOST_KEPT) kept.clear();
    const built = kept.get(key) ?? build(stream);
    kept.set(key, built);
    return built;
  };
}
