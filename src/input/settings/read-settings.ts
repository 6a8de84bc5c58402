import { createHash } from "node:crypto";
import type { SourceFile } from "../../tables/bytes/source.ts";
import type { Digest } from "../../tables/bytes/stored-bytes.ts";
import type { Message } from "../../tables/messages/message.ts";
import { checkSettings, DEFAULT_SETTINGS, parseSettings, type Settings } from "./settings.ts";

const MAX_SETTINGS_BYTES = 1 << 16;

/** The settings of a file, if there is one, under those of the caller. */
export async function readSettings(
  file: SourceFile | undefined,
  overrides: Partial<Settings> = {},
): Promise<{ settings: Settings; messages: Message[]; digests: Record<string, Digest> }> {
  const digests: Record<string, Digest> = {};
  let stored: { settings: Settings; messages: Message[] } = { settings: DEFAULT_SETTINGS, messages: [] };
  if (file && file.size > MAX_SETTINGS_BYTES) {
    const text = `the file is larger than the limit of ${MAX_SETTINGS_BYTES / 2 ** 10} KiB`;
    stored.messages.push({ severity: "error", file: file.name, text });
  } else if (file) {
    const chunks: Uint8Array[] = [];
    for await (const chunk of file.open()) chunks.push(chunk);
    const bytes = Buffer.concat(chunks);
    digests[file.name] = { sha256: createHash("sha256").update(bytes).digest("hex"), bytes: bytes.length };
    stored = parseSettings(bytes, file.name);
  }
  const given = checkSettings(overrides);
  return {
    settings: { ...stored.settings, ...given.settings },
    messages: [...stored.messages, ...given.messages],
    digests,
  };
}
