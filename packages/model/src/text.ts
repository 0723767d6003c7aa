// What people wrote, free of any service's markup.

export type Style = "bold" | "italic" | "strike" | "code" | "pre" | "quote" | "heading";

export interface Styled {
  text: string;
  styles?: Style[] | undefined;
  link?: string | undefined;
}

/** Reads as "@name", or for a conversation "#name". The name is looked up later, since another stream may have it. */
export interface Mention {
  mention: "person" | "conversation" | "group";
  id: string;
  /** Without the sign. It stands in while nothing else names the id. */
  name?: string | undefined;
}

export type Span = string | Styled | Mention;

/** Text that is all plain should be a string, which costs the least to store. */
export type Text = string | Span[];
