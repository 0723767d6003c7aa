// What an old account's calendars do to whoever reads them, for the soak.
import type { Random } from "@gapless/testkit";
import { apiError, googleErrors } from "@gapless/testkit/google";
import type { CalendarStandIn } from "./index.ts";

const FAILURES = [
  googleErrors.backendError(),
  googleErrors.notFound(),
  apiError(403, "forbidden", "Forbidden"),
];

/** Ugly ways that stay on, and under which everything can still be read. They hold for the calendars that exist now. */
export function turnOnQuirks({ calendars, primary, pages }: CalendarStandIn): void {
  for (const calendar of calendars.values()) {
    calendar.bareOccurrences = true;
    // A series then comes after its occurrences.
    calendar.rankOf = ({ id, recurringEventId }) => `${recurringEventId ? 0 : 1}${id}`;
    calendar.refusesSyncTokens = calendar !== primary;
  }
  let page = 0;
  // Every third page is short, and every seventh empty.
  pages.shorten = (size) => (++page % 7 === 0 ? 0 : page % 3 === 0 ? Math.ceil(size / 8) : size);
}

/** Makes large pages fail for good, and at times a calendar or an event's id. Returns what mends them. */
export function breakParts({ calendars, pages }: CalendarStandIn, random: Random): () => void {
  const [failing, odd] = [random.pick([...calendars.values()]), random.pick([...calendars.values()])];
  const events = odd.list();
  pages.heaviest = 700;
  // The only calendar fails less often, or little else would be tried.
  if (calendars.size > 1 || random.below(3) === 0) failing.failure = random.pick(FAILURES);
  if (events.length > 0) odd.withoutId.add(random.pick(events).id);
  return () => {
    pages.heaviest = Infinity;
    failing.failure = undefined;
    odd.withoutId.clear();
  };
}
