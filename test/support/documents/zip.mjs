import { zipSync } from "fflate";

/** `parts` holds each part's text or bytes by its name. The same parts always give the same bytes. */
export function makeZip(parts) {
  const entries = Object.entries(parts).map(([name, content]) => [name, Buffer.from(content)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { mtime: new Date(2020, 0, 1) }));
}

export const escapeXml = (text) =>
  String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");

export const joinXml = (items, toXml) => items.map(toXml).join("");
