import { renderUnicodeCompact } from "uqr";
import { tell } from "../terminal.ts";

const HOW = "In a Telegram app, open Settings > Devices > Link Desktop Device, and scan this:";
// White on black whatever the theme, since a scanner may not read a code whose colours are swapped.
const [WHITE_ON_BLACK, RESET] = ["\x1b[97;40m", "\x1b[0m"];

/** Gives what shows a link as a QR code. In a terminal, each takes the place of the one before. */
export function qrDisplay(): (link: string) => void {
  const { stderr } = process;
  let shownLines = 0;
  return (link) => {
    const rows = renderUnicodeCompact(link, { border: 2 }).split("\n");
    // A program that relays the sign-in draws the link itself.
    if (!stderr.isTTY) return tell([HOW, ...rows, link].join("\n"));
    if (shownLines === 0) tell(HOW);
    else stderr.write(`\x1b[${shownLines}A\x1b[J`);
    for (const row of rows) tell(process.env.NO_COLOR ? row : WHITE_ON_BLACK + row + RESET);
    shownLines = rows.length;
  };
}
