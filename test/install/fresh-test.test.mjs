import assert from "node:assert/strict";
import { describe, it } from "mocha";

describe("A fresh clone", () => {
  it("passes with only `npm test`", function () {
    const { user } = this;
    const caches = { XDG_CACHE_HOME: user.at("test-cache"), npm_config_cache: user.at("test-npm-cache") };
    assert.match(user.npm(user.clone("tested"), ["test"], caches), /^[1-9]\d* passed, 0 failed$/m);
  });
});
