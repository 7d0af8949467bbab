// An OpenSearch node behind its own security plugin, for finding out what a role really allows.
import fs from "node:fs";
import path from "node:path";
import { writeCertificate } from "../../support/certificates.mjs";
import { startNode } from "./nodes.mjs";
import { ADMIN_HEADERS, getCredentials } from "./users.mjs";

/** The plugin insists on TLS between nodes, even if there is only one. Returns the settings for that. */
function writeTransportCertificate(config) {
  writeCertificate(config, "IP:127.0.0.1");
  const [key, certificate] = ["key.pem", "ca.pem"];
  return {
    "plugins.security.ssl.transport.pemkey_filepath": key,
    "plugins.security.ssl.transport.pemcert_filepath": certificate,
    "plugins.security.ssl.transport.pemtrustedcas_filepath": certificate,
  };
}

/** These take the place of the plugin's demonstration users and its default mappings, such as own_index. */
function writeUsersAndRoles(folder, roles) {
  const user = (name, role) => [
    name,
    { password: getCredentials(name).password, opendistro_security_roles: [role] },
  ];
  const users = [user("admin", "all_access"), ...Object.keys(roles).map((name) => user(name, name))];
  const write = (file, type, entries) => {
    // JSON is YAML too.
    const text = JSON.stringify({ _meta: { type, config_version: 2 }, ...entries }, null, 2);
    fs.writeFileSync(path.join(folder, file), text);
  };
  fs.mkdirSync(folder, { recursive: true });
  write("internal_users.yml", "internalusers", Object.fromEntries(users));
  write("roles.yml", "roles", roles);
  write("roles_mapping.yml", "rolesmapping", {});
}

/**
 * Starts a node that asks for basic authentication over plain HTTP. `roles` has the form of the plugin's roles.yml.
 * users.mjs has its users.
 */
export async function startSecuredOpenSearch(roles) {
  if ("admin" in roles) throw new Error('The name "admin" is taken by the user with all access.');
  return startNode("opensearch-secured", {
    configure(home) {
      const config = path.join(home, "config");
      writeUsersAndRoles(path.join(config, "opensearch-security"), roles);
      return {
        ...writeTransportCertificate(config),
        "plugins.security.allow_default_init_securityindex": true,
      };
    },
    // Users and roles are loaded together, so all can sign in as soon as this one can.
    headers: ADMIN_HEADERS,
  });
}
