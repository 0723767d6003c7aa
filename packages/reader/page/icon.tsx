import type { VNode } from "preact";

const PATHS = {
  channel: "M6.5 2.5l-1.5 11M11 2.5l-1.5 11M3 6h10.5M2.5 10h10.5",
  chat: "M3.5 3h9a1 1 0 011 1v6a1 1 0 01-1 1H7l-3 2.5V11h-.5a1 1 0 01-1-1V4a1 1 0 011-1z",
  "mail thread": "M3 3.5h10a1 1 0 011 1v7a1 1 0 01-1 1H3a1 1 0 01-1-1v-7a1 1 0 011-1zM2.5 4.5L8 8.5l5.5-4",
  calendar:
    "M3.5 3.5h9a1 1 0 011 1v8a1 1 0 01-1 1h-9a1 1 0 01-1-1v-8a1 1 0 011-1zM2.5 6.5h11M5.5 2v3M10.5 2v3",
  file: "M9 2H4.5a1 1 0 00-1 1v10a1 1 0 001 1h7a1 1 0 001-1V5.5L9 2v3.5h3.5",
  search: "M7 2.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9zM10.3 10.3L14 14",
  overview: "M2.5 4h11M2.5 8h4M9.5 8h4M2.5 12h11",
  menu: "M2.5 4h11M2.5 8h11M2.5 12h11",
  close: "M4 4l8 8M12 4l-8 8",
  out: "M7 3.5H4a1 1 0 00-1 1V12a1 1 0 001 1h7.5a1 1 0 001-1V9M9.5 2.5h4v4M13.5 2.5L8 8",
  link: "M6.5 9.5l3-3M7.5 4.5l1-1a2.8 2.8 0 014 4l-1 1M8.5 11.5l-1 1a2.8 2.8 0 01-4-4l1-1",
  down: "M8 3v10M4 9l4 4 4-4",
  back: "M13 8H3M7 4L3 8l4 4",
  theme: "M8 2.5a5.5 5.5 0 100 11 5.5 5.5 0 000-11zM8 2.5v11M8 5l3-1.5M8 8l5-2.5M8 11l5.5-2.8",
  keys: "M3 4h10a1 1 0 011 1v6a1 1 0 01-1 1H3a1 1 0 01-1-1V5a1 1 0 011-1zM5 7h.01M8 7h.01M11 7h.01M5.5 9.5h5",
  warning: "M8 2.5l6 10.5H2zM8 6.5v3M8 11.3v.01",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

export function KindIcon({ kind }: { kind: string | null }): VNode {
  const isDrawn = kind === "channel" || kind === "mail thread" || kind === "calendar";
  return <Icon name={isDrawn ? kind : kind === "notion parent" ? "file" : "chat"} />;
}
