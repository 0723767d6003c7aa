// A bar chart as a PNG file, for where a real image is needed.
import { crc32, deflateSync } from "node:zlib";

const SIGNATURE = Buffer.from("89504e470d0a1a0a", "hex");
const [COLUMN, BAR, MARGIN, HEIGHT] = [30, 22, 16, 150];
/** Paper, a bar, and a bar that stands out. */
const PALETTE = Buffer.from("f6f7f95b8defe5604d", "hex");

function chunk(type: string, data: Buffer): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

export function barChart(values: number[]): Buffer {
  const width = 2 * MARGIN + values.length * COLUMN - (COLUMN - BAR);
  const highest = Math.max(...values);
  // Each row starts with the number of its filter, which is 0 for none.
  const rows = Array.from({ length: HEIGHT }, (_, y) => {
    const row = Buffer.alloc(1 + width);
    const level = ((HEIGHT - MARGIN - y) / (HEIGHT - 2 * MARGIN)) * highest;
    for (const [index, value] of values.entries()) {
      const left = 1 + MARGIN + index * COLUMN;
      if (level > 0 && level <= value) row.fill(value > highest / 2 ? 2 : 1, left, left + BAR);
    }
    return row;
  });
  // After the size: 8 bits a pixel, which name a colour of the palette.
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(HEIGHT, 4);
  const chunks = { IHDR: header, PLTE: PALETTE, IDAT: deflateSync(Buffer.concat(rows)), IEND: Buffer.of() };
  return Buffer.concat([SIGNATURE, ...Object.entries(chunks).map(([type, data]) => chunk(type, data))]);
}
