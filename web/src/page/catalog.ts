// The built-in chips and boards.
import type { Request } from "../messages";
import type { BoardFile } from "../viewer/timeline";
import { jsonOf, type Library } from "./library";
import type { Settings } from "./settings";

export interface Catalog {
  chips: { name: string; summary: string }[];
  boards: { name: string; description: string }[];
}

export async function readCatalog(library: Library): Promise<Catalog> {
  const { chips } = jsonOf(await library.run({ command: "chips" })) as Catalog;
  const { boards } = jsonOf(await library.run({ command: "boards" })) as Catalog;
  return { chips, boards };
}

/** The pins of the first chip: of the board that was `read`, or else of what the user chose. */
export async function rolesOf(
  library: Library,
  read: BoardFile | undefined,
  { board, chip }: Settings,
  files: File[],
): Promise<string[]> {
  const ask = async (request: Request): Promise<unknown> =>
    jsonOf(await library.run(request, files));
  const chosen =
    !read && board !== undefined ? ((await ask({ command: "boards", board })) as BoardFile) : read;
  const name = chosen ? chosen.chips[0]?.chip : chip?.split(",")[0];
  if (typeof name !== "string") return [];
  const { pins } = (await ask({ command: "chips", chip: name })) as { pins: object };
  return Object.keys(pins);
}
