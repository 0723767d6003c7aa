import { daysAgo, seeded } from "@gapless/testkit";
import { expect, test } from "vitest";
import { fixture, messageIds } from "./fixture.ts";
import { Guild } from "./stand-in/guild.ts";
import { populate } from "./stand-in/index.ts";
import { varying } from "./stand-in/variation.ts";

const STREAMS =
  "current_user current_user_guilds guilds channels threads messages members roles emojis scheduled_events audit_log".split(
    " ",
  );
const keys = (...runs) =>
  runs
    .flatMap((run) =>
      STREAMS.flatMap((stream) =>
        run.records(stream).map(({ id, user_id, guild_id }) => `${stream} ${id ?? `${user_id} ${guild_id}`}`),
      ),
    )
    .sort();

test.concurrent.for([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])(
  "seed %i: no record is lost where optional fields are absent and nullable ones null",
  async (seed, context) => {
    const { guild, account, sync, saved } = await fixture(context, STREAMS);
    populate(guild, { messages: 300, threads: 30 });
    account.guilds.push(new Guild("Bare"));
    const plain = await sync();

    saved.state = [];
    account.reshape = varying(seeded(seed), seed / 10);
    const varied = await sync();
    expect([varied.errors, varied.warnings, varied.exitCode]).toEqual([[], [], 0]);
    expect(keys(varied)).toEqual(keys(plain));

    for (const each of guild.conversations.values())
      if (each.messages.length > 0) each.post("later", daysAgo(1));
    const later = await sync();
    const delivered = new Set(
      [...varied.records("messages"), ...later.records("messages")].map(({ id }) => id),
    );
    expect([[...delivered].sort(), later.exitCode]).toEqual([messageIds(guild), 0]);
  },
);
