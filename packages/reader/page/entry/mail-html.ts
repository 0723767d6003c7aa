// Makes a mail's HTML fit for a sandboxed frame. The frame runs no scripts, and its policy allows no request
// elsewhere. Cleaning is a second wall, and covers what no policy does, such as hints to connect early.
import DOMPurify from "dompurify";
import type { ShownFile } from "../../src/browse/answers.ts";
import { highlighted } from "../../src/text/highlights.ts";
import type { Term } from "../../src/text/terms.ts";

const STYLE = `html { overflow: auto hidden; background: #fff; color: #1c1f23; font: 14px/1.5 Inter, system-ui, sans-serif }
  body { margin: 0; padding: 14px; overflow-wrap: break-word } html, body { height: auto !important; min-height: 0 !important }
  img { max-width: 100% } mark { background: #fde68a }`;

export function framedMail(
  html: string,
  files: ShownFile[],
  terms: Term[],
): { source: string; hasRemote: boolean; otherFiles: ShownFile[] } {
  // It stays in a document of its own, which loads nothing.
  const root = DOMPurify.sanitize(html, {
    RETURN_DOM: true,
    WHOLE_DOCUMENT: true,
    USE_PROFILES: { html: true },
    FORBID_TAGS: [
      "form",
      "input",
      "button",
      "select",
      "textarea",
      "audio",
      "video",
      "source",
      "track",
      "area",
    ],
    FORBID_ATTR: ["srcset", "background", "poster"],
  }) as HTMLElement;
  let hasRemote = false;
  const otherFiles = new Set(files);
  for (const image of root.querySelectorAll("img")) {
    const source = image.getAttribute("src") ?? "";
    const stored = files.find(({ contentId }) => contentId && source === `cid:${contentId}`);
    hasRemote ||= /^(https?:)?\/\//i.test(source);
    if (stored?.address) {
      image.setAttribute("src", new URL(stored.address, location.href).href);
      otherFiles.delete(stored);
    } else if (!source.startsWith("data:image/")) image.replaceWith(image.alt && `[${image.alt}]`);
  }
  for (const link of root.querySelectorAll("a")) {
    if (!/^(https?:\/\/|mailto:)/i.test(link.getAttribute("href") ?? "")) link.removeAttribute("href");
    Object.assign(link, { target: "_blank", rel: "noreferrer", title: link.getAttribute("href") ?? "" });
  }
  if (terms.length > 0) markHits(root, terms);
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data: ${new URL("file", location.href)}`;
  const head = `<meta http-equiv="content-security-policy" content="${policy}"><style>${STYLE}</style>`;
  return { source: `<!doctype html>${head}${root.outerHTML}`, hasRemote, otherFiles: [...otherFiles] };
}

function markHits(root: HTMLElement, terms: Term[]): void {
  for (const element of root.querySelectorAll("body, body :not(style, title)")) {
    for (const node of [...element.childNodes].filter(({ nodeType }) => nodeType === Node.TEXT_NODE)) {
      const marked = (textContent: string): Node =>
        Object.assign(root.ownerDocument.createElement("mark"), { textContent });
      node.replaceWith(
        ...highlighted(node.textContent ?? "", terms).map(({ text, isHit }) => (isHit ? marked(text) : text)),
      );
    }
  }
}
