// What a file is for, as ranking sees it. How much that counts depends on the query: see search/plan/intent.ts.
import type { ScorePart } from "../../shared/search";
import { isDocPath, isTestPath } from "../documents/file-role";

/** The embedded index stores a role as its position here. */
export const ROLES = ["source", "test", "doc"] as const;
export type Role = (typeof ROLES)[number];
export type RoleWeights = Record<Role, number>;

export const EQUAL_ROLES: RoleWeights = { source: 1, test: 1, doc: 1 };

/** Prose in a folder of tests is a doc: tests are told by their folder, but a README there is still to be read. */
export function detectRole(path: string): Role {
  return isDocPath(path) ? "doc" : isTestPath(path) ? "test" : "source";
}

export function explainRole(role: Role, weights: RoleWeights): ScorePart[] {
  const name = role === "test" ? "a test" : "documentation";
  return weights[role] < 1 ? [{ name, operation: "multiply", value: weights[role] }] : [];
}
