// Says where a line is, in files whose line numbers mean nothing to their readers.

import { describeLocation, type LocationWording } from "../../shared/locations";
import type { Hit, HitLine } from "../../shared/search";

/** For agents, whose tool is described in English. */
export const ENGLISH_WORDING: LocationWording = {
  page: (number) => `page ${number}`,
  slide: (number) => `slide ${number}`,
  notebookCell: (number) => `cell ${number}`,
};

/** As "page 12". Empty in a document that has no such parts, and undefined where the line's number tells its place. */
export function describePlace(
  { document }: Pick<Hit, "document">,
  { location }: Pick<HitLine, "location">,
  wording: LocationWording,
): string | undefined {
  if (location) return describeLocation(location, wording);
  return document === undefined || document === "gzip" ? undefined : "";
}
