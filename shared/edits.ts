// Edits of files, as Replace makes them. The server edits files on disk and the client edits unsaved text, by the same
// rules.
import { createHash } from "node:crypto";
import type { Position } from "./search";

export interface TextEdit {
  start: Position;
  end: Position;
  text: string;
  /** In an undo, the bytes that stood for `text`, in base64, where encoding it would give others. */
  bytes?: string;
}

/** It is applied whole or not at all. */
export interface FileEdit {
  uri: string;
  /** The hit's. */
  encoding: string;
  /** Of the text that the positions refer to. */
  checksum: string;
  /** In order, and not overlapping. */
  edits: TextEdit[];
  /**
   * Write the text just as it is given. By default each line break becomes that of the line where its edit starts, and
   * a file that is all ASCII takes the legacy encoding that the settings name.
   */
  verbatim?: boolean;
}

/**
 * `undo` is the edit that takes it back. `refusal` says why the file is untouched, as the end of a sentence. With
 * `damaged` it is not untouched: a write failed, and so did putting the old content back.
 */
export type EditOutcome = { uri: string; undo: FileEdit } | { uri: string; refusal: string; damaged?: true };

/** Line breaks count alike, since an editor gives all lines of a file the same one. */
export function computeChecksum(text: string): string {
  return createHash("sha256").update(text.replace(/\r\n?/g, "\n")).digest("base64url").slice(0, 22);
}

/** The edits that take back `edits`, given the texts that those replace. */
export function invertEdits(edits: TextEdit[], oldTexts: string[]): TextEdit[] {
  // Where the last edit ended, before and after it was made. Text that follows has moved with that point.
  let before: Position = { line: 0, character: 0 };
  let after = before;
  return edits.map((edit, index) => {
    const { line, character } = edit.start;
    const start = {
      line: line + after.line - before.line,
      character: line === before.line ? character + after.character - before.character : character,
    };
    const lines = edit.text.split(/\r\n?|\n/);
    const lastLength = lines[lines.length - 1].length;
    before = edit.end;
    after = {
      line: start.line + lines.length - 1,
      character: lines.length > 1 ? lastLength : start.character + lastLength,
    };
    return { start, end: after, text: oldTexts[index] };
  });
}
