import { randomFillSync } from "node:crypto";

export const UUID_LENGTH = 36;

const HEX = Buffer.from("0123456789abcdef");
const DASH = 0x2d;
const random = Buffer.alloc(16 * 1024);
let used = random.length;

/** Writes a version 4 UUID as text. `randomUUID` would make a string for each record only to copy it. */
export function writeUuid(target: Uint8Array, start: number): void {
  if (used === random.length) {
    randomFillSync(random);
    used = 0;
  }
  let at = start;
  for (let index = 0; index < 16; index++) {
    let byte = random[used++] ?? 0;
    if (index === 6) byte = (byte & 0x0f) | 0x40;
    if (index === 8) byte = (byte & 0x3f) | 0x80;
    if (index === 4 || index === 6 || index === 8 || index === 10) target[at++] = DASH;
    target[at++] = HEX[byte >> 4] ?? 0;
    target[at++] = HEX[byte & 0x0f] ?? 0;
  }
}
