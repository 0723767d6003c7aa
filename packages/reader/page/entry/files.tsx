import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ShownFile } from "../../src/browse/answers.ts";
import { Icon } from "../icon.tsx";
import { size } from "../wording.ts";

const PICTURE_NAME = /\.(png|jpe?g|gif|webp|avif)$/i;

export function Files({ files }: { files: ShownFile[] }): VNode | null {
  if (files.length === 0) return null;
  return (
    <div class="files">
      {files.map((file) => (
        <File key={file.address ?? file.name} {...file} />
      ))}
    </div>
  );
}

function File({ name, size: bytes, address }: ShownFile): VNode {
  // The name only suggests it. What the bytes turn out not to be is offered as a download.
  const [isPicture, setPicture] = useState(PICTURE_NAME.test(name));
  if (address && isPicture)
    return (
      <a href={address} target="_blank" rel="noreferrer" title={name}>
        <img src={address} alt={name} loading="lazy" onError={() => setPicture(false)} />
      </a>
    );
  return (
    <a
      class="file"
      href={address}
      download={address && name}
      title={address ? "Download" : "The archive lists this file, and does not have its contents"}
    >
      <Icon name="file" />
      <bdi>{name}</bdi>
      <span class="aside">
        {[bytes !== undefined && size(bytes), !address && "not stored"].filter(Boolean).join(", ")}
      </span>
    </a>
  );
}
