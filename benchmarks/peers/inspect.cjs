// Reads files with TypeScript's parser. `parameters` counts those of declarations; `code` prints all but comments.
const { readFileSync } = require("node:fs");
const ts = require("typescript");

const [what, ...paths] = process.argv.slice(2);
const files = paths.map((path) => ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest, true));

function isVague(type, isRest) {
  if (isRest && type && ts.isArrayTypeNode(type)) return isVague(type.elementType, false);
  return !type || type.kind === ts.SyntaxKind.AnyKeyword || type.kind === ts.SyntaxKind.UnknownKeyword;
}

// A function that a module declares, as against the type of a callback or of a field in some object.
function isDeclared(signature) {
  const owner = signature.parent;
  if (ts.findAncestor(owner, ts.isParameter)) return false;
  const isType = ts.isFunctionTypeNode(signature) || ts.isConstructorTypeNode(signature);
  return !isType || ts.isVariableDeclaration(owner) || ts.isPropertyDeclaration(owner);
}

const counts = { all: 0, vague: 0, nested: 0, nestedVague: 0 };
function count(node) {
  if (ts.isParameter(node) && !ts.isIndexSignatureDeclaration(node.parent)) {
    const vague = isVague(node.type, Boolean(node.dotDotDotToken));
    counts.nested += 1;
    counts.nestedVague += vague;
    counts.all += isDeclared(node.parent);
    counts.vague += isDeclared(node.parent) && vague;
  }
  ts.forEachChild(node, count);
}

if (what === "parameters") {
  files.forEach(count);
  console.log(JSON.stringify(counts));
} else {
  const tokens = (node) =>
    node.getChildCount() ? node.getChildren().filter((each) => !ts.isJSDoc(each)).map(tokens) : node.getText();
  for (const file of files) console.log(JSON.stringify(tokens(file.statements.length ? file.getChildAt(0) : file)));
}
