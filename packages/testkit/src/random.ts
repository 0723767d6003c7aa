export interface Random {
  /** From 0 up to, and without, 1. */
  fraction(): number;
  /** From 0 up to, and without, `limit`. */
  below(limit: number): number;
  pick<T>(choices: readonly T[]): T;
}

/** The same seed gives the same numbers on every machine. */
export function seeded(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1) >>> 0 || 1;
  const fraction = (): number => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  const below = (limit: number): number => Math.floor(fraction() * limit);
  return { fraction, below, pick: <T>(choices: readonly T[]): T => choices[below(choices.length)] as T };
}
