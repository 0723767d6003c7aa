// The demo's mailbox. Its people and its customer are those of the demo's Slack workspace.
import type { Mailbox, NewMail } from "./mailbox.ts";

const [HOUR_MS, WEEK_HOURS] = [3_600_000, 168];
const ME = "Support 1 <support1@example.com>";
const SALES = "Sales 1 <sales1@example.com>";
const ENGINEER = "Engineer 1 <engineer1@example.com>";
const CUSTOMER = "Example Freight Accounts <accounts@freight.example.com>";
const QUESTIONS = [
  [
    "Adding a second admin",
    "How do we give a colleague the same rights as mine?",
    "Open Settings, then Team, and choose Admin beside their name.",
  ],
  [
    "Invoice address",
    "We have moved. Can the next invoice show the new address?",
    "Yes. I have changed it, and it applies from the next invoice.",
  ],
  [
    "Single sign-on",
    "Does our plan include single sign-on?",
    "It does. The guide is at https://help.example.com/sso and takes ten minutes.",
  ],
  [
    "Weekly report",
    "Could the weekly report arrive on Mondays instead?",
    "Done. You can also choose the day yourself, under Reports.",
  ],
];

type Letter = NewMail & { from: string; hoursAgo: number };

export function fillCompanyMailbox(mailbox: Mailbox): void {
  /** Adds mails that answer each other. */
  function thread(subject: string, ...letters: Letter[]): void {
    const ids: string[] = [];
    let threadId: string | undefined;
    for (const { hoursAgo, ...letter } of letters) {
      const id = `<${mailbox.mail.size}@mail.example.com>`;
      ({ threadId } = mailbox.add({
        to: ME,
        ...letter,
        threadId,
        at: Date.now() - hoursAgo * HOUR_MS,
        labelIds: [letter.from === ME ? "SENT" : "INBOX"],
        subject: threadId ? `Re: ${subject}` : subject,
        headers: { "Message-ID": id, ...(threadId && { References: ids.join(" ") }) },
      }));
      ids.push(id);
    }
  }

  for (let week = 8; week > 0; week--) {
    const [subject = "", question, answer] = QUESTIONS[week % QUESTIONS.length] ?? [];
    const from = `Customer ${week} <office@customer${week}.example.com>`;
    const hoursAgo = week * WEEK_HOURS;
    thread(
      subject,
      { from, hoursAgo, text: `Hello,\n\n${question}\n\nCustomer ${week}` },
      { from: ME, to: from, hoursAgo: hoursAgo - 2, text: `Hello,\n\n${answer}\n\nSupport 1` },
    );
    thread("Your week in support", {
      from: "Help Desk <desk@example.com>",
      hoursAgo: hoursAgo - 70,
      html: digest(week),
    });
  }
  thread("Renewal call with Example Freight", {
    from: SALES,
    hoursAgo: 52,
    html: "<p>Their contract ends next month, and we talk next week. Is anything <b>still open</b> on your side?</p><ul><li>They have added the northern depots</li><li>They may want 20 more seats</li></ul><p>Sales 1</p>",
  });
  const log = "night,rows,seconds,result\n1,409211,30,timeout\n2,409870,30,timeout\n3,410344,30,timeout\n";
  thread(
    "Billing export times out",
    {
      from: CUSTOMER,
      hoursAgo: 5.5,
      text: "Hello,\n\nOur billing export has failed three nights in a row, and we close our books this week. The log is attached. Could you take a look?\n\nAccounts, Example Freight",
      files: [{ filename: "export-log.csv", mimeType: "text/csv", bytes: Buffer.from(log) }],
    },
    {
      from: ME,
      to: CUSTOMER,
      cc: ENGINEER,
      hoursAgo: 1,
      text: "Hello,\n\nThank you for the log. Your export had outgrown a time limit on our side. A fix is live, so please run it once more.\n\nSupport 1",
    },
    {
      from: CUSTOMER,
      cc: ENGINEER,
      hoursAgo: 0.5,
      html: "<p>The export arrived in seconds, and the totals match. Thank you all!</p><p style='color:#667'>Accounts, <b>Example Freight</b></p>",
    },
  );
}

function digest(week: number): string {
  const rows = Object.entries({ Opened: 31 + week, Closed: 29 + 2 * week, "Still waiting": 11 - week }).map(
    ([name, count]) => `<tr><td style="padding:4px 32px 4px 0">${name}</td><td><b>${count}</b></td></tr>`,
  );
  return `<div style="font-family:sans-serif"><h2 style="color:#2b5fc7">Tickets this week</h2><table>${rows.join("")}</table><p><a href="https://help.example.com/tickets">See them all</a></p></div>`;
}
