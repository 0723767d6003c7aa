// Records that the stand-ins' accounts do not have, judged by each source's own people.yaml.
import { cleared, Erased, verdictOn } from "@gapless/core/erasing";
import { expect, test } from "vitest";
import { peopleDeclaredBy } from "../../src/erasing/erase.ts";
import { sourceOf } from "../../src/source/source.ts";

const [LEAVER, STAYER] = ["4711", "4712"];
const salted = new Erased({ salt: "salt", names: [], items: [] });
const erased = new Erased({ salt: "salt", names: [salted.digestOfName(LEAVER)], items: [] });

/** Undefined where the whole record goes. */
function left(source: string, stream: string, record: object) {
  const { streams } = peopleDeclaredBy({ source: sourceOf(source, ".") });
  const { goes, clearing } = verdictOn(record, streams[stream], erased);
  return goes ? undefined : cleared(record, clearing);
}

test.each(["files", "file_contents"])(
  "in Slack's %s, their canvas stays only if another wrote in it",
  (stream) => {
    const canvas = (editors: string[]) => left("slack", stream, { id: "F1", user: LEAVER, editors });
    expect(canvas([LEAVER])).toBeUndefined();
    expect(canvas([LEAVER, STAYER])).toEqual({ id: "F1", editors: [STAYER] });
  },
);

test("a Slack huddle loses them from its lists and from its keys", () => {
  const room = (people: string[]) => ({
    id: "R1",
    participant_history: people,
    participants_events: Object.fromEntries(people.map((id) => [id, { joined: true }])),
  });
  const huddle = { user: "USLACKBOT", room: { ...room([LEAVER, STAYER]), created_by: LEAVER } };
  expect(left("slack", "channel_messages", huddle)).toEqual({ user: "USLACKBOT", room: room([STAYER]) });
});

test("what a Discord message has resolved loses their user, their member and their message", () => {
  const resolved = (people: string[]) => ({
    users: Object.fromEntries(people.map((id) => [id, { id }])),
    members: Object.fromEntries(people.map((id) => [id, { nick: "A nickname" }])),
    messages: Object.fromEntries(people.map((id) => [`9${id}`, { author: { id }, content: "Words" }])),
  });
  const message = (people: string[]) => ({ id: "1", author: { id: STAYER }, resolved: resolved(people) });
  expect(left("discord", "messages", message([LEAVER, STAYER]))).toEqual(message([STAYER]));
});

test("a Telegram poll loses their votes, and the words of an answer that they added", () => {
  const poll = (voters: string[], added: object) => ({
    sender_id: STAYER,
    media: {
      type: "poll",
      details: {
        poll: {
          answers: [
            { option: "MA==", text: { text: "Soup" } },
            { option: "MQ==", ...added },
          ],
        },
        results: { recent_voters: voters, results: [{ option: "MA==", voters: 2, recent_voters: voters }] },
      },
    },
  });
  const theirs = { text: { text: "Salad" }, added_by: LEAVER };
  expect(left("telegram", "messages", poll([LEAVER, STAYER], theirs))).toEqual(poll([STAYER], {}));
});
