// Reads the server's source for every text that it can make, and marks those that may be a message to a user.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { PROJECT_ROOT } from "./binary.mjs";

/** Stand for what a template puts in: any value, and one whose name says that it is a message itself. */
export const VALUE = "\ue000";
export const NESTED = "\ue001";

const NESTED_NAME =
  /^(?!.*describeCause).*(message|reason|cause|refusal|failure|problem|remedy|describe|skipped)/is;
/** Two letters and a space anywhere, or anything around another message. */
const PROSE = new RegExp(`^(?=.*[a-z]{2}).* |.${NESTED}|${NESTED}.`, "is");
// Even one word is a message in the calls, and in the fields, constants and functions, of these names.
const MESSAGE_CALL =
  /(Error|Refusal|\brefuse|\bfail|\blog|\bshow|Progress|markIncomplete|(notices|warnings|problems|skipped)\.(add|push|set))$/;
const MESSAGE_HOLDER =
  /^(reason|refusal|skipped|skipReason|description|expected|label)$|REASON|REFUSAL|REGION_NAMES|^(describe|explain)[A-Z]/;

/** Each is `{ file, text, isMessage }`. A text with conditions in it comes once for each way that they can go. */
export function findSourceTexts() {
  return ["server", "shared"]
    .flatMap((top) =>
      fs.readdirSync(path.join(PROJECT_ROOT, top), { recursive: true }).map((name) => `${top}/${name}`),
    )
    .map((file) => file.replaceAll(path.sep, "/"))
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) => {
      const source = fs.readFileSync(path.join(PROJECT_ROOT, file), "utf8");
      const root = ts.createSourceFile(file, source, ts.ScriptTarget.Latest, true);
      return [...findTexts(root)].map((found) => ({ file, ...found }));
    });
}

function* findTexts(node) {
  if (ts.isImportDeclaration(node) || ts.isTypeNode(node) || isInfoLog(node)) return;
  const inner = [];
  const texts = expand(node, inner);
  // A function's constant counts where it is used, since it may be only a part of a message.
  if (texts && !isLocalConstant(node.parent)) {
    const isPlaced = isInMessagePlace(node);
    for (const text of texts)
      yield { text, isMessage: PROSE.test(text) || (isPlaced && /[a-z]{2}/i.test(text)) };
  }
  if (!texts) ts.forEachChild(node, (child) => void inner.push(child));
  for (const child of inner) yield* findTexts(child);
}

/** The texts that an expression can give; undefined if it spells none out. What it leaves unread goes to `inner`. */
function expand(node, inner) {
  const part = (child) => expand(child, inner) ?? (inner.push(child), [toPlaceholder(child)]);
  if (!isSpelledOut(node)) return undefined;
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isIdentifier(node)) return expand(findConstant(node), []);
  if (ts.isParenthesizedExpression(node)) return part(node.expression);
  if (ts.isCallExpression(node)) return ["", "s"].map((end) => `${VALUE} ${node.arguments[1].text}${end}`);
  if (ts.isBinaryExpression(node)) return concatenate([part(node.left), part(node.right)]);
  if (ts.isConditionalExpression(node)) {
    inner.push(node.condition);
    return [...part(node.whenTrue), ...part(node.whenFalse)];
  }
  const spans = node.templateSpans.flatMap((span) => [part(span.expression), [span.literal.text]]);
  return concatenate([[node.head.text], ...spans]);
}

function isSpelledOut(node) {
  if (!node) return false;
  if (ts.isIdentifier(node)) return isSpelledOut(findConstant(node));
  if (ts.isParenthesizedExpression(node)) return isSpelledOut(node.expression);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].some(isSpelledOut);
  if (ts.isBinaryExpression(node))
    return node.operatorToken.kind === ts.SyntaxKind.PlusToken && [node.left, node.right].some(isSpelledOut);
  if (ts.isCallExpression(node))
    return node.expression.getText() === "formatCount" && ts.isStringLiteral(node.arguments[1]);
  return ts.isStringLiteralLike(node) || ts.isTemplateExpression(node);
}

const concatenate = (parts) =>
  parts.reduce((starts, ends) => starts.flatMap((start) => ends.map((end) => start + end)));

const toPlaceholder = (node) => (NESTED_NAME.test(node.getText()) ? NESTED : VALUE);

function isLocalConstant(node) {
  return (
    ts.isVariableDeclaration(node) &&
    (node.parent.flags & ts.NodeFlags.Const) !== 0 &&
    ts.isBlock(node.parent.parent.parent)
  );
}

/** The value of the function's constant that an identifier reads. */
function findConstant(identifier) {
  const { parent, text } = identifier;
  if (parent.name === identifier && !ts.isShorthandPropertyAssignment(parent)) return undefined;
  for (let scope = parent; scope; scope = scope.parent) {
    if (scope.parameters?.some(({ name }) => name.getText() === text)) return undefined;
    const declaration = (ts.isBlock(scope) ? scope.statements : [])
      .flatMap((statement) => statement.declarationList?.declarations ?? [])
      .find(({ name }) => name.getText() === text);
    if (declaration) return isLocalConstant(declaration) ? declaration.initializer : undefined;
  }
  return undefined;
}

/** The log stays in English. */
function isInfoLog(node) {
  return (
    ts.isCallExpression(node) && /log$/.test(node.expression.getText()) && node.arguments[0].text === "info"
  );
}

function isInMessagePlace(node) {
  const { parent } = node;
  if (ts.isCaseClause(parent) || /^(===|!==|in)$/.test(parent.operatorToken?.getText())) return false;
  if (parent.arguments) {
    // The other arguments are levels, kinds and keys.
    const callee = parent.expression.getText();
    const position = /(Error|fail)$/.test(callee) ? 0 : /Progress$/.test(callee) ? 1 : -1;
    return MESSAGE_CALL.test(callee) && node === parent.arguments.at(position);
  }
  const field = parent.name?.getText();
  // A part of a score.
  if (field === "name" || field === "operation")
    return field === "name" && /\boperation:/.test(parent.parent.getText());
  return !!ts.findAncestor(
    node,
    ({ name, expression }) =>
      MESSAGE_HOLDER.test(name?.getText() ?? "") || expression?.getText() === "toScoreFactors",
  );
}
