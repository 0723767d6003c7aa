import { conformance } from "@gapless/testkit/conformance";
import { googleScope } from "@gapless/testkit/google";
import { startGmail } from "./stand-in/index.ts";

function secondMailbox({ accounts, addMailbox, config, mailbox }) {
  const id = "you@example.com";
  addMailbox(id).fill(5);
  config.credentials = {
    auth_type: "Service",
    service_account_info: accounts.createServiceAccount([googleScope("gmail.readonly")]),
    users: [mailbox.address, id],
  };
  return { id, concerns: ({ headers }) => accounts.grantOf(headers.authorization)?.user === id };
}

conformance({
  connector: "source-gmail",
  batched: "messages_details",
  emptyStreams: ["label_changes"],
  async start() {
    const gmail = await startGmail();
    const { mailbox } = gmail;
    const receipts = mailbox.addLabel("Receipts");
    const [first] = mailbox.fill(90);
    const files = [{ filename: "bill.pdf", mimeType: "application/pdf", bytes: Buffer.from("%PDF") }];
    mailbox.add({
      at: first.at + 1,
      threadId: first.threadId,
      labelIds: [receipts],
      html: "<p>Paid</p>",
      cc: "b@example.com",
      headers: { "Message-ID": "<b@example.com>", References: "<a@example.com>", Bcc: "c@example.com" },
      files,
    });
    mailbox.saveDraft({ at: first.at, subject: "Unsent" });
    return gmail;
  },
  trials: {
    partition: secondMailbox,
    item: ({ mailbox }) => ({ id: [...mailbox.mail.keys()][40] }),
    parent: (gmail) => ({ ...secondMailbox(gmail), stream: "labels" }),
    changes({ mailbox, config }, count) {
      config.refetch_on_label_change = true;
      const mails = mailbox.fill(count);
      return (mark) => {
        for (const { id } of mails) mailbox.relabel(id, { add: [mark] });
      };
    },
  },
  refusedConfig: ({ credentials }) => ({
    credentials: { ...credentials, client_refresh_token: "1//revoked-long-ago" },
  }),
});
