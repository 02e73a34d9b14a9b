// The built-in chips and boards.
import { jsonOf, type Library } from "./library";

export interface Catalog {
  chips: { name: string; summary: string }[];
  boards: { name: string; description: string }[];
}

export async function readCatalog(library: Library): Promise<Catalog> {
  const { chips } = jsonOf(await library.run({ command: "chips" })) as Catalog;
  const { boards } = jsonOf(await library.run({ command: "boards" })) as Catalog;
  return { chips, boards };
}

export async function rolesOf(library: Library, chip: string, files: File[]): Promise<string[]> {
  const { pins } = jsonOf(await library.run({ command: "chips", chip }, files)) as { pins: object };
  return Object.keys(pins);
}
