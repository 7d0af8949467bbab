import path from "node:path";
import { importSource } from "../../../scripts/bundling/import-source.mjs";

export const SOURCE_FOLDER = path.resolve(import.meta.dirname, "../../../server/documents/encoding");

/** Imports one of the decoder's TypeScript modules. */
export const load = (name) => importSource(path.join(SOURCE_FOLDER, name));
