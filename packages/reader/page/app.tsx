import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Source } from "../src/browse/answers.ts";
import { parseTerms } from "../src/text/terms.ts";
import { type Address, useAddress } from "./address.tsx";
import { Conversations } from "./conversations.tsx";
import { Searched } from "./entry/text.tsx";
import { Keys } from "./keys.tsx";
import { Overview } from "./overview.tsx";
import { useAnswer } from "./requests.ts";
import { Results } from "./results.tsx";
import { Sidebar } from "./sidebar.tsx";
import { Pending } from "./states.tsx";
import { Conversation } from "./timeline/conversation.tsx";
import { TopBar } from "./top-bar.tsx";

export function App(): VNode {
  const { address, visitId } = useAddress();
  const asked = useAnswer<Source[]>("sources");
  const [isMenuOpen, setMenuOpen] = useState(false);
  useEffect(() => setMenuOpen(false), [address]);
  const terms = useMemo(() => parseTerms(address.search ?? "").terms, [address.search]);
  return (
    <div class={isMenuOpen ? "app has-menu" : "app"}>
      <TopBar address={address} toggleMenu={() => setMenuOpen(!isMenuOpen)} />
      <Sidebar sources={asked.answer ?? []} address={address} />
      {isMenuOpen && (
        <button type="button" class="shade" aria-label="Close" onClick={() => setMenuOpen(false)} />
      )}
      <main>
        <Searched.Provider value={terms}>
          {asked.answer ? (
            <View key={visitId} address={address} sources={asked.answer} />
          ) : (
            <Pending {...asked} />
          )}
        </Searched.Provider>
      </main>
      <Keys />
    </div>
  );
}

function View({ address, sources }: { address: Address; sources: Source[] }): VNode {
  const source = sources.find(({ archive }) => String(archive) === address.archive);
  if (source && address.conversation !== undefined) return <Conversation address={address} source={source} />;
  if (source) return <Conversations address={address} source={source} />;
  return address.search === undefined ? <Overview /> : <Results address={address} />;
}
