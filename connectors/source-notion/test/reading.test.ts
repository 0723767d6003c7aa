import { describe, expect, test } from "vitest";
import { markdown } from "../src/reading/markdown.ts";
import { mapping } from "../src/reading/streams.ts";
import { richText } from "./stand-in/workspace.ts";

const { streams } = mapping;
const created_time = "2024-01-02T03:04:00.000Z";
const style = (text, ...styles) => ({ text, styles });
const block = (type, body, fields = {}) =>
  streams.blocks({
    id: "b",
    page_id: "p",
    created_time,
    parent: { sequence_number: 2 },
    type,
    [type]: body,
    ...fields,
  });

describe("Markdown", () => {
  test.each([
    [
      "<b>a <i>b</i></b> <code>c</code>",
      [style("a ", "bold"), style("b", "bold", "italic"), " ", style("c", "code")],
    ],
    ["\\<tag> \\*1\\* <u>a</u><br />b", "<tag> *1* a\nb"],
    [
      "## Title\n\n- [x] done\n  - [ ] open\n- item\n\n---\n\n1. first",
      [style("Title\n", "heading"), "\n☑ done\n  ☐ open\n• item\n\n1. first"],
    ],
    ["```py\n# a <b>\n```", [style("# a <b>", "pre")]],
    ["| Name | Owner |\n| --- | --- |\n| Spec | user1 |", "Name | Owner\nSpec | user1"],
    [
      '<callout icon="💡">\nText\n</callout>\n<page url="https://www.notion.so/1">\nChild\n</page>',
      "Text\nChild\n",
    ],
    ['<mention url="user://u1" />', [{ mention: "person", id: "u1" }]],
    [
      '<mention url="https://www.notion.so/1">Plans</mention>',
      [{ text: "Plans", link: "https://www.notion.so/1" }],
    ],
    ['<date start="2026-11-02" start-time="09:30" />', "2026-11-02 09:30"],
    [
      "[a \\[1\\]](https://example.com) ![Chart](https://example.com/a?sig=1)",
      [{ text: "a [1]", link: "https://example.com" }, " Chart"],
    ],
    [
      '<bookmark source="https://example.com" />',
      [{ text: "https://example.com", link: "https://example.com" }],
    ],
  ])("%j", (source, text) => expect(markdown(source)).toEqual(text));
});

test.each([
  ["heading_2", { rich_text: richText("Plan") }, [style("Plan", "heading")]],
  ["to_do", { rich_text: richText("Ship"), checked: true }, "☑ Ship"],
  ["table_row", { cells: [richText("a"), richText("b")] }, "a | b"],
  [
    "paragraph",
    { rich_text: [{ plain_text: "@user1", mention: { user: { id: "u1" } } }] },
    [{ mention: "person", id: "u1", name: "user1" }],
  ],
  [
    "paragraph",
    { rich_text: [{ plain_text: "see", href: "/abc", annotations: { bold: true } }] },
    [{ ...style("see", "bold"), link: "https://www.notion.so/abc" }],
  ],
])("a block of the type %s reads as it is shown", (type, body, text) => {
  expect(block(type, body)[0]).toEqual({ is: "piece", entry: "p", id: "b", position: 2, text });
});

test("blocks alone make their page exist, and a page that has lost them all replaces them", () => {
  const entry = block("divider", {}).find(({ is }) => is === "entry");
  expect(entry).toMatchObject({ kind: "page", id: "p", time: Date.parse(created_time) });
  expect(entry.detail).toBeLessThan(1);
  const emptied = {
    id: "p",
    page_id: "p",
    _gapless_replaces_page_id: true,
    _ab_cdc_deleted_at: created_time,
  };
  expect(streams.blocks(emptied)).toMatchObject([
    { is: "piece", entry: "p", text: "", replacesEarlier: true },
  ]);
});

test("a row lies in its data source, with its properties in a card", () => {
  const properties = Object.entries({
    Name: { type: "title", title: richText("Launch") },
    Tags: { type: "multi_select", multi_select: [{ name: "a" }, { name: "b" }] },
    Due: { type: "date", date: { start: "2024-02-01", end: null } },
    Left: { type: "rollup", rollup: { type: "array", array: [{ type: "number", number: 0 }] } },
    Status: { type: "select", select: null },
  }).map(([name, value]) => ({ name, value }));
  const parent = { data_source_id: "s", database_id: "d", page_id: null };
  const text = [
    style("Tags", "bold"),
    ": a, b\n",
    style("Due", "bold"),
    ": 2024-02-01\n",
    style("Left", "bold"),
    ": 0",
  ];
  expect(streams.pages({ id: "p", created_time, parent, properties })).toMatchObject([
    { conversation: "s", title: "Launch", cards: [{ text }] },
    { is: "conversation", id: "p", name: "Launch" },
  ]);
});
