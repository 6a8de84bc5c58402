/** ListMultipartUploads, which the emulator lacks, answered from the uploads that it has been seen to begin and end. */
import type { buildApp } from "fauxqs";

const escapeXml = (text: string): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

export function listUnfinishedUploads(server: ReturnType<typeof buildApp>): void {
  /** By upload id. */
  const unfinished = new Map<string, { key: string; begun: string }>();
  const parse = (url: string): URL => new URL(url, "http://127.0.0.1");

  server.addHook("onSend", async ({ method, url }, { statusCode }, payload) => {
    if (statusCode >= 300 || (method !== "POST" && method !== "DELETE")) return;
    const { pathname, searchParams } = parse(url);
    unfinished.delete(searchParams.get("uploadId") ?? "");
    const id = searchParams.has("uploads") && /<UploadId>(.+?)</.exec(String(payload))?.[1];
    if (!id) return;
    unfinished.set(id, {
      key: decodeURIComponent(pathname.replace(/^\/[^/]+\//, "")),
      begun: new Date().toISOString(),
    });
  });

  server.addHook("preHandler", async ({ method, url }, reply) => {
    const { searchParams } = parse(url);
    if (method !== "GET" || !searchParams.has("uploads")) return;
    const entries = [...unfinished]
      .filter(([, { key }]) => key.startsWith(searchParams.get("prefix") ?? ""))
      .map(
        ([id, { key, begun }]) =>
          `<UploadId>${id}</UploadId><Key>${escapeXml(key)}</Key><Initiated>${begun}</Initiated>`,
      )
      .map((fields) => `<Upload>${fields}</Upload>`);
    await reply
      .type("application/xml")
      .send(`<ListMultipartUploadsResult>${entries.join("")}</ListMultipartUploadsResult>`);
  });
}
