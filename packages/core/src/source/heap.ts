import { setFlagsFromString } from "node:v8";

/**
 * A source holds a few pages at a time, yet V8 would let their garbage grow to some 200 MB. A source
 * mostly waits for its service, so collecting sooner is the better trade.
 */
export function keepHeapSmall(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--heap-growing-percent=20");
}
