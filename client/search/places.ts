// Says where a line is, in files whose line numbers mean nothing to their readers.

import { describeLocation, type LocationWording } from "../../shared/locations";
import type { Hit, HitLine } from "../../shared/search";

/** As "page 12". Empty in a document that has no such parts, and undefined where the line's number tells its place. */
export function describePlace(
  { document }: Pick<Hit, "document">,
  { location }: Pick<HitLine, "location">,
  wording: LocationWording,
): string | undefined {
  if (location) return describeLocation(location, wording);
  return document === undefined || document === "gzip" ? undefined : "";
}
