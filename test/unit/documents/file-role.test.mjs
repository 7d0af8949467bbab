import { expect, test } from "vitest";
import { isDocPath, isProsePath, isTestPath } from "../../../server/documents/file-role";

const list = (text) => text.trim().split(/\s+/);

test.each(
  list(`
    tests/data.json src/test/java/Cart.java Shop.Tests/Cart.cs ShopTests/Cart.swift app/src/androidTest/A.kt
    src/__tests__/a.ts src/__mocks__/fs.js pkg/testdata/in.txt tests-integration/lib.rs tools/testing/run.c
    benches/fs.rs e2e/login.ts 测试/登录.py test_pool.py conftest.py pool_test.go pool.test.tsx pool.spec.ts
    pool_unittest.cc src/tests.rs CartTest.java URLTest.java CartTests.cs cart_spec.rb spec/support/db.rb tab_test.go
  `),
)("%s is a test", (path) => expect(isTestPath(path)).toBe(true));

test.each(
  list(`
    src/contest.py latest.go latest/a.go contests/a.py attestation.rs Latest.java src/testing.py Tester.java
    resource_spec.go crypto/spec/Key.java inspect.js src/ab-test/flag.ts ab_test.py ABTest.java abTest/flag.ts
    docs/tutorial/tests.rst docs/testing/index.md locale/app.cy.json commands/bench.py
  `),
)("%s is no test", (path) => expect(isTestPath(path)).toBe(false));

test.each([
  ...list(
    "README.md a/b.rst paper.tex README LICENSE-MIT ChangeLog 说明.txt test_plan.docx a.PDF README.gz",
  ).map((path) => [path, true, true]),
  ...list("docs/api.html Documentation/ABI/sysfs-bus").map((path) => [path, true, false]),
  ["testdata/in.txt", false, true],
  ...list(`
    docs/conf.py src/license.ts news.html todomvc.html bin/history CMakeLists.txt docs/requirements.txt
    requirements/dev.txt dev-requirements.txt main.unknown
  `).map((path) => [path, false, false]),
])("%s: is documentation, %s; is prose, %s", (path, isDoc, isProse) => {
  expect([isDocPath(path), isProsePath(path)]).toEqual([isDoc, isProse]);
});
