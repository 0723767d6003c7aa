// Measures how much of Discord's rate limit a sync sustains, against a stand-in that enforces it, and the
// state that 20,000 archived threads leave. It takes about two minutes, and needs a built source-discord.
import { startDiscord } from "../../connectors/source-discord/test/stand-in/index.ts";
import { daysAgo, syncsOf } from "../../packages/testkit/src/index.ts";

const REQUESTS_PER_SECOND = 50;
const LATENCY_MS = 120;
const CHANNELS = 100;
const MESSAGES_PER_CHANNEL = 1450;
const THREADS = 20_000;

async function measureRate(): Promise<boolean> {
  const discord = await startDiscord();
  const { guild, limits, account } = discord;
  for (let index = 0; index < CHANNELS; index++)
    guild.addChannel(`channel-${index}`).fill(MESSAGES_PER_CHANNEL, daysAgo(30));
  limits.global = { requests: REQUESTS_PER_SECOND, perMs: 1000 };
  limits.bucket = { requests: 5, perMs: 5000 };
  account.latencyMs = LATENCY_MS;
  const run = await syncsOf("source-discord", discord, ["messages"]).sync({ max_requests_per_second: null });
  await discord.close();

  const { allowed, refusals } = limits;
  const seconds = ((allowed.at(-1) ?? 0) - (allowed[0] ?? 0) + LATENCY_MS) / 1000;
  const share = allowed.length / seconds / REQUESTS_PER_SECOND;
  const sent = allowed.length + refusals;
  const count = run.records().length;
  console.log(
    `${CHANNELS} channels: ${(share * 100).toFixed(1)}% of ${REQUESTS_PER_SECOND} requests a second over ${seconds.toFixed(1)} s, ` +
      `${refusals} of ${sent} requests refused, ${count} messages`,
  );
  return count === CHANNELS * MESSAGES_PER_CHANNEL && share >= 0.9 && refusals / sent < 0.01;
}

async function measureState(): Promise<boolean> {
  const discord = await startDiscord();
  const forum = discord.guild.addChannel("help", "forum");
  const start = daysAgo(300);
  for (let index = 0; index < THREADS; index++)
    forum.addThread(`post ${index}`, start + index * 60_000).archive(start + (index + 1440) * 60_000);
  const { sync } = syncsOf("source-discord", discord, ["messages"]);
  const runs = [await sync({ max_records_per_sync: THREADS / 2 }), await sync(), await sync()];
  await discord.close();

  const sizes = runs.flatMap((run) => run.states).map((state) => JSON.stringify(state).length);
  const count = runs.flatMap((run) => run.records()).length;
  console.log(
    `${THREADS} archived threads: ${count} messages, state at most ${Math.max(...sizes)} bytes and ${sizes.at(-1)} at the end, ` +
      `${discord.server.requests.length} requests in an idle sync`,
  );
  return count === THREADS && Math.max(...sizes) < 100_000;
}

const passed = [await measureRate(), await measureState()];
process.exitCode = passed.every(Boolean) ? 0 : 1;
