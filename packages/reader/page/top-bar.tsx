import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Address, go, Link } from "./address.tsx";
import { Icon } from "./icon.tsx";
import { showKeys } from "./keys.tsx";

const { style } = document.documentElement;
style.colorScheme = localStorage.getItem("theme") ?? "";

function switchTheme(): void {
  const isDark = style.colorScheme
    ? style.colorScheme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
  localStorage.setItem("theme", style.colorScheme);
}

export function TopBar({ address, toggleMenu }: { address: Address; toggleMenu(): void }): VNode {
  const [text, setText] = useState(address.search ?? "");
  useEffect(() => setText(address.search ?? ""), [address.search]);
  const submit = (event: Event): void => {
    event.preventDefault();
    // So that the keys move among the hits, and a phone puts its keyboard away.
    document.querySelector<HTMLElement>("#search")?.blur();
    go({ search: text.trim(), deleted: address.deleted });
  };
  return (
    <header class="top-bar">
      <button type="button" class="tool menu" aria-label="Conversations" onClick={toggleMenu}>
        <Icon name="menu" />
      </button>
      <Link to={{}} class="brand">
        <Icon name="menu" />
        Gapless
      </Link>
      <search>
        <form onSubmit={submit}>
          <Icon name="search" />
          <input
            id="search"
            type="search"
            aria-label="Search"
            placeholder="Search everything"
            autocomplete="off"
            spellcheck={false}
            value={text}
            onInput={(event) => setText(event.currentTarget.value)}
          />
          <kbd>/</kbd>
        </form>
      </search>
      <button type="button" class="tool keys" aria-label="Keys" title="Keys" onClick={showKeys}>
        <Icon name="keys" />
      </button>
      <button
        type="button"
        class="tool"
        aria-label="Light or dark"
        title="Light or dark"
        onClick={switchTheme}
      >
        <Icon name="theme" />
      </button>
    </header>
  );
}
