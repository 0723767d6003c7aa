const FIRST_DELAY_MS = 250;
const LONGEST_DELAY_MS = 32_000;

/** The wait after the given number of failures in a row, with jitter so that callers spread out. */
export function backoffDelay(failures: number): number {
  return Math.min(LONGEST_DELAY_MS, FIRST_DELAY_MS * 2 ** (failures - 1)) * (0.5 + Math.random() / 2);
}

/** How long one request may keep failing before the run gives up. */
export function patienceMs(): number {
  return secondsFromEnvironment("GAPLESS_RETRY_SECONDS", 600) * 1000;
}

/** Each timeout doubles the next, so that a hang is noticed early and a slow answer still gets through. */
export function timeoutMs(earlierTimeouts: number): number {
  return secondsFromEnvironment("GAPLESS_TIMEOUT_SECONDS", 20) * 1000 * 2 ** Math.min(earlierTimeouts, 3);
}

/** Reads a Retry-After header, in seconds or as a date, as milliseconds. */
export function retryAfterMs(header: string | null | undefined): number | undefined {
  if (!header?.trim()) return undefined;
  const wait = Number.isNaN(Number(header)) ? Date.parse(header) - Date.now() : Number(header) * 1000;
  return Number.isFinite(wait) ? Math.max(0, wait) : undefined;
}

/** Resolves after `ms`, or rejects with the signal's reason. */
export function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => {
      clearTimeout(timer);
      reject(signal?.reason);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener("abort", abort);
      resolve();
    }, Math.ceil(ms));
    signal?.addEventListener("abort", abort, { once: true });
  });
}

function secondsFromEnvironment(name: string, fallback: number): number {
  const seconds = Number(process.env[name]);
  return seconds > 0 ? seconds : fallback;
}
