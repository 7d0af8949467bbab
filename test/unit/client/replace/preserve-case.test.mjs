import { expect, test } from "vitest";
import { preserveCase } from "../../../../client/replace/preserve-case";

test.each([
  ["user", "member", "user", "member"],
  ["user", "member", "User", "Member"],
  ["user", "Member", "user", "member"],
  ["user", "member", "USER", "MEMBER"],
  ["a", "item", "A", "Item"],
  ["user", "teamMember", "user", "teamMember"],
  ["user", "teamMember", "User", "TeamMember"],
  ["userName", "accountId", "UserName", "AccountId"],
  ["userName", "accountId", "USERNAME", "ACCOUNTID"],
  ["userName", "accountId", "username", "accountid"],
  ["userName", "login", "UserName", "Login"],
  ["userName", "first_login_time", "UserName", "FirstLoginTime"],
  ["user_name", "accountId", "user_name", "account_id"],
  ["user_name", "account_id", "USER_NAME", "ACCOUNT_ID"],
  ["user_name", "account_id", "User_Name", "Account_Id"],
  ["user_name", "account_id", "user_NAME", "account_ID"],
  ["content-type", "accept_language", "Content-Type", "Accept-Language"],
  ["hello world", "good night", "Hello World", "Good Night"],
  ["hello world", "good night, Bob", "Hello world", "Good night, Bob"],
  ["école", "été", "École", "Été"],
  ["user", "用户", "USER", "用户"],
  ["用户", "teamMember", "用户", "teamMember"],
  ["user", "", "User", ""],
])("%s to %s: %s becomes %s", (query, replacement, text, expected) => {
  expect(preserveCase(replacement, { text }, query)).toBe(expected);
});

test.each([
  ["user", "team_member"],
  ["USER", "TEAM_MEMBER"],
  ["User", "Team_Member"],
])("as a part of a snake_case name, %s becomes %s", (text, expected) => {
  expect(preserveCase("teamMember", { text, inSnakeCase: true }, "user")).toBe(expected);
});
