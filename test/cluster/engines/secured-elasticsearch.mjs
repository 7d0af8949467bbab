// An Elasticsearch node with its own security module. Users and roles are files, so they exist from the start.
import { pbkdf2Sync, randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { startNode } from "./nodes.mjs";
import { ADMIN_HEADERS, getCredentials } from "./users.mjs";

const HASH_ROUNDS = 1000;

/** Of the formats that the file realm reads, PBKDF2 is the one that Node can write. */
function hash(password) {
  const salt = randomBytes(32);
  const key = pbkdf2Sync(password, salt, HASH_ROUNDS, 32, "sha512");
  return `{PBKDF2}${HASH_ROUNDS}$${salt.toString("base64")}$${key.toString("base64")}`;
}

function writeRealm(home, roles) {
  const names = Object.keys(roles);
  const files = {
    users: ["admin", ...names].map((name) => `${name}:${hash(getCredentials(name).password)}`),
    users_roles: ["superuser:admin", ...names.map((name) => `${name}:${name}`)],
    // JSON is YAML, but Elasticsearch splits this file into roles at the lines that are not indented.
    "roles.yml": names.map((name) => `${name}:\n  ${JSON.stringify(roles[name])}`),
  };
  fs.mkdirSync(path.join(home, "config"), { recursive: true });
  for (const [name, lines] of Object.entries(files)) {
    fs.writeFileSync(path.join(home, "config", name), lines.map((line) => `${line}\n`).join(""));
  }
}

/**
 * Starts a node on plain HTTP. `roles` maps names to definitions as the role API takes them. users.mjs has its users.
 * API keys and the user and role APIs fail: their index needs analysis-common, which Maven Central does not have.
 */
export function startSecuredElasticsearch(roles) {
  return startNode("elasticsearch-secured", {
    headers: ADMIN_HEADERS,
    configure(home) {
      writeRealm(home, roles);
      return { "xpack.security.enabled": true };
    },
  });
}
