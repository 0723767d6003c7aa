import { conformance } from "@gapless/testkit/conformance";
import { startGmail } from "./stand-in/index.ts";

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
      files,
    });
    mailbox.saveDraft({ at: first.at, subject: "Unsent" });
    return gmail;
  },
  refusedConfig: ({ credentials }) => ({
    credentials: { ...credentials, client_refresh_token: "1//revoked-long-ago" },
  }),
});
