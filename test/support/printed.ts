import { vi } from "vitest";

/** Runs a command in this process. `text` is both of its streams, in the order of writing. */
export async function printedBy(command: () => Promise<number>) {
  let text = "";
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, "write").mockImplementation((chunk) => {
      text += chunk;
      return true;
    }),
  );
  try {
    return { code: await command(), text };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
