// The stand-in as a child process, for `gapless demo`.
import { fillCompanyMailbox } from "./company.ts";
import { startGmail } from "./index.ts";

const gmail = await startGmail();
gmail.rename(gmail.mailbox.address, "support1@example.com");
fillCompanyMailbox(gmail.mailbox);

process.on("disconnect", () => process.exit());
process.send?.({ url: gmail.server.url, config: gmail.config });
