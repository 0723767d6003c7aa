import type { Telling } from "@gapless/reader";
import { tellWarning } from "../each-file.ts";
import { clip, printable, tell, write } from "../terminal.ts";

const SHOWN_AFTER_MS = 500;
const REDRAW_MS = 100;
const PLAIN_EVERY_MS = 5000;
const BAR_CELLS = 24;
const ERASE_LINE = "\r\x1b[K";

/** On stderr: a bar on a terminal, and plain lines anywhere else. A task that ends at once shows nothing. */
export function onTerminal(): Telling {
  const isLive = process.stderr.isTTY === true && process.env.TERM !== "dumb";
  let current: { task: string; dueAt: number; isShown: boolean } | undefined;
  const erase = (): void => {
    if (isLive && current?.isShown) write(ERASE_LINE, process.stderr);
  };
  return {
    progress(task, done) {
      const now = performance.now();
      if (current?.task !== task) {
        erase();
        current = { task, dueAt: now + SHOWN_AFTER_MS, isShown: false };
      }
      const line = `${printable(task)}: ${Math.floor(done * 100)}%`;
      if (done >= 1) {
        erase();
        if (current.isShown && !isLive) tell(line);
        current = undefined;
      } else if (now >= current.dueAt) {
        current = { task, dueAt: now + (isLive ? REDRAW_MS : PLAIN_EVERY_MS), isShown: true };
        const bar = "█".repeat(done * BAR_CELLS).padEnd(BAR_CELLS, "░");
        if (isLive)
          write(ERASE_LINE + clip(`${bar} ${line}`, (process.stderr.columns || 80) - 1), process.stderr);
        else tell(line);
      }
    },
    warn(message) {
      erase();
      tellWarning(message, "");
    },
  };
}
