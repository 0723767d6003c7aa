// A Slack workspace and a mailbox in which strangers write, and `gapless browse` over any files.
import { once } from "node:events";
import { daysAgo } from "@gapless/testkit";
import { startGmail } from "../../../connectors/source-gmail/test/stand-in/index.ts";
import { startSlack } from "../../../connectors/source-slack/test/stand-in/index.ts";
import { machine } from "./fixture.ts";
import { CHART } from "./six-sources.ts";

export const MARKUP = '<img src=x onerror="top.hasRun = true"><script>top.hasRun = true</script>';
export const TERMINAL_CODES = "\x1b]0;title\x07\x1b[2J\u009b31m\u202e";
export const NOTES = 700;

const escaped = (text) => text.replaceAll("<", "&lt;").replaceAll(">", "&gt;");

/** Gives the address that it prints, and a way to stop it. */
export async function browsing({ start }, ...args) {
  const { child, seen, ended } = start("browse", ...args);
  await Promise.race([
    once(child.stdout, "data"),
    ended.then(({ stderr }) => Promise.reject(new Error(stderr))),
  ]);
  const stop = () => {
    child.kill();
    return ended;
  };
  return { address: seen.stdout.trim(), stop };
}

/**
 * Syncs slack.yaml and gmail.yaml. The channel "notes" has one numbered note for each of its days, and "busy" has a
 * gap. `elsewhere` is the address from which the mail would load things.
 */
export async function strangersMachine(elsewhere: string) {
  const [slack, gmail] = await Promise.all([startSlack(), startGmail()]);
  const here = machine({ TZ: "UTC" });
  const { workspace } = slack;
  const stranger = workspace.addUser(`<b>Stranger</b>${TERMINAL_CODES}`);
  const [notes, odd, busy] = ["notes", "odd", "busy"].map((name) => workspace.addChannel(name));
  workspace.addChannel("quiet");
  const posted = Array.from({ length: NOTES }, (_, at) => notes.post(`note ${at}`, daysAgo(NOTES - at)));
  for (const reply of ["A first reply", "The Café is in Łódź"])
    notes.reply(posted[100], reply, daysAgo(NOTES - 101));
  const words = `hostile ${escaped(MARKUP)} <javascript:top.hasRun=true|a link> ${TERMINAL_CODES}`;
  odd.post(words, daysAgo(3), { user: stranger });
  const files = {
    "page.html": "<script>localStorage.hasRun = true</script>",
    "drawing.svg": '<svg xmlns="http://www.w3.org/2000/svg" onload="localStorage.hasRun = true"/>',
    'posing"\r\n.png': "<script>localStorage.hasRun = true</script>",
    "chart.png": CHART,
  };
  for (const [name, bytes] of Object.entries(files))
    workspace.share(workspace.addFile(name, daysAgo(2), Buffer.from(bytes)), odd, daysAgo(2));
  const [edited, deleted] = ["A draft", "Taken back"].map((text) => odd.post(text, daysAgo(0.1)));
  busy.post("Before the gap", daysAgo(30));

  const html = `<html><head><meta http-equiv="refresh" content="0;url=${elsewhere}/refresh"><base href="${elsewhere}/">
    <link rel="stylesheet" href="${elsewhere}/style"><link rel="preconnect" href="${elsewhere}">
    <style>@import "${elsewhere}/import"; h1 { color: teal; background: url(${elsewhere}/css) }</style></head>
    <body background="${elsewhere}/background" onload="top.hasRun = true"><h1>A hostile offer</h1>${MARKUP}
    <img src="${elsewhere}/pixel" srcset="${elsewhere}/set 2x" alt="Logo"><iframe src="${elsewhere}/frame"></iframe>
    <object data="${elsewhere}/object"></object><svg><image href="${elsewhere}/svg"/></svg><video poster="${elsewhere}/poster"></video>
    <form action="${elsewhere}/form"><input name="password"></form>
    <p><a href="javascript:top.hasRun = true">Claim it</a>, or <a href="https://example.com/">read on</a>.</p><img src="cid:inline"></body></html>`;
  const pictures = ["inline.png", "attached.png"].map((filename) => ({
    filename,
    mimeType: "image/png",
    bytes: CHART,
  }));
  const mail = gmail.mailbox.add({
    at: daysAgo(1),
    subject: MARKUP,
    text: "A hostile offer",
    html,
    files: pictures,
  });
  mail.payload.parts[1].headers.push({ name: "Content-ID", value: "<inline>" });

  const config = { ...slack.config, track_changes: true, max_requests_per_second: 0 };
  here.write("slack.yaml", {
    source: "slack",
    config,
    streams: ["users", "channels", "threads"],
    files: true,
    to: "slack",
  });
  here.write("gmail.yaml", {
    source: "gmail",
    config: gmail.config,
    streams: ["messages_details"],
    files: true,
    to: "gmail",
  });
  const sync = async ({ env }, name, ...flags) => {
    const { code, stderr } = await machine(env).run("sync", `${here.folder}/${name}`, ...flags);
    if (code !== 0) throw new Error(stderr);
  };
  await Promise.all([sync(slack, "slack.yaml"), sync(gmail, "gmail.yaml")]);
  odd.edit(edited, "The final words");
  odd.delete(deleted);
  await sync(slack, "slack.yaml");
  const now = Date.now();
  for (let at = 0; at < 40; at++) busy.post(`rush ${at}`, now + at);
  await sync(slack, "slack.yaml", "--max-records", "10");
  await Promise.all([slack.close(), gmail.close()]);
  return here;
}
