// Ctrl-C and SIGTERM. While a sync has records on their way, the first one lets it store them.

// Under an older Node the launcher passes on a Ctrl-C that this process has already had.
const SAME_INTERRUPT_MS = 500;

const listeners = new Set<() => void>();
let interruptedAt: number | undefined;

export function handleInterrupts(): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, interrupt);
}

export function isInterrupted(): boolean {
  return interruptedAt !== undefined;
}

/** Keeps the process from ending at the first interrupt, until the function that it gives is called. */
export function onInterrupt(listener: () => void): () => void {
  listeners.add(listener);
  if (isInterrupted()) listener();
  return () => listeners.delete(listener);
}

function interrupt(): void {
  const now = performance.now();
  const mustQuit =
    interruptedAt === undefined ? listeners.size === 0 : now - interruptedAt > SAME_INTERRUPT_MS;
  // Leaving through `exit` ends the connectors and removes their config files.
  if (mustQuit) process.exit(130);
  interruptedAt ??= now;
  for (const listener of listeners) listener();
}
