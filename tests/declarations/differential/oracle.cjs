// Prints TypeScript's answer to each case of the files given, in the notation of canonical.py.
// Run it in a folder that has TypeScript installed.

const ts = require(require.resolve("typescript", { paths: [process.cwd()] }));

const MAX_DEPTH = 4;
const MAX_MEMBERS = 12;

const files = process.argv.slice(2);
const program = ts.createProgram(files, {
  strict: true,
  noImplicitAny: false,
  noEmit: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  types: ["node"],
});
const checker = program.getTypeChecker();
const { TypeFlags, ObjectFlags, ElementFlags, SymbolFlags } = ts;

function show(type, depth, hidesUndefined = false) {
  const members = (type.isUnion() ? type.types : [type]).filter(
    (member) => !(hidesUndefined && member.flags & TypeFlags.Undefined),
  );
  const shown = new Set(members.map((member) => showMember(member, depth)));
  if (shown.has("true") && shown.has("false")) {
    shown.delete("true");
    shown.delete("false");
    shown.add("boolean");
  }
  shown.delete("never");
  return [...shown].sort().join(" | ") || "never";
}

function showMember(type, depth) {
  const { flags } = type;
  if (flags & TypeFlags.EnumLiteral) return `${type.symbol.parent.name}.${type.symbol.name}`;
  if (flags & TypeFlags.StringLiteral) return JSON.stringify(type.value);
  if (flags & TypeFlags.UniqueESSymbol) return "unique symbol";
  if (flags & TypeFlags.StringMapping) return `${type.symbol.name}<${show(type.type, depth)}>`;
  if (flags & TypeFlags.TemplateLiteral) {
    const holes = type.types.map((hole, at) => "${" + show(hole, depth) + "}" + type.texts[at + 1]);
    return "`" + type.texts[0] + holes.join("") + "`";
  }
  if (type.isIntersection()) {
    if (checker.typeToString(type) === "never") return "never"; // its discriminants conflict
    return [...new Set(type.types.map((part) => show(part, depth)))].sort().join(" & ");
  }
  if (!(flags & TypeFlags.Object)) return checker.typeToString(type);
  if (depth >= MAX_DEPTH) return "...";
  if (checker.isTupleType(type)) {
    return `${type.target.readonly ? "readonly " : ""}[${elements(type, depth + 1).join(", ")}]`;
  }
  const declared = type.objectFlags & ObjectFlags.Reference ? type.target : type;
  if (!(declared.objectFlags & ObjectFlags.ClassOrInterface)) return showObject(type, depth + 1);
  const count = declared.localTypeParameters?.length ?? 0;
  const given = count ? checker.getTypeArguments(type).slice(0, count) : [];
  const name = declared.symbol.declarations[0].name?.text ?? declared.symbol.name;
  return name + (count ? `<${given.map((each) => show(each, depth + 1)).join(", ")}>` : "");
}

function elements(tuple, depth) {
  const types = checker.getTypeArguments(tuple);
  return tuple.target.elementFlags.map((flags, at) => {
    if (flags & ElementFlags.Optional) return show(types[at], depth, true) + "?";
    return (flags & ElementFlags.Variable ? "..." : "") + show(types[at], depth);
  });
}

function showObject(type, depth) {
  const properties = checker.getPropertiesOfType(type);
  const calls = type.getCallSignatures();
  const constructs = type.getConstructSignatures();
  if (properties.length + calls.length + constructs.length > MAX_MEMBERS) return "{ ... }";
  const indexes = checker.getIndexInfosOfType(type).map((index) => {
    return `${index.isReadonly ? "readonly " : ""}[${show(index.keyType, depth)}]: ${show(index.type, depth)}`;
  });
  const entries = [
    ...calls.map((each) => showSignature(each, depth)),
    ...constructs.map((each) => "new " + showSignature(each, depth)),
    ...indexes.sort(),
    ...properties.map((each) => showProperty(each, depth)).sort(),
  ];
  return entries.length ? `{ ${entries.join("; ")} }` : "{}";
}

function showProperty(symbol, depth) {
  const isOptional = Boolean(symbol.flags & SymbolFlags.Optional);
  const isReadonly =
    ts.getCheckFlags(symbol) & ts.CheckFlags.Readonly ||
    (!(ts.getCheckFlags(symbol) & ts.CheckFlags.Mapped) &&
      (ts.getDeclarationModifierFlagsFromSymbol(symbol) & ts.ModifierFlags.Readonly ||
        symbol.flags & SymbolFlags.EnumMember ||
        (symbol.flags & SymbolFlags.Accessor) === SymbolFlags.GetAccessor));
  const name = symbol.name.replace(/^__@(.*)@\d+$/, "@@$1");
  const type = show(checker.getTypeOfSymbol(symbol), depth, isOptional);
  return `${isReadonly ? "readonly " : ""}${name}${isOptional ? "?" : ""}: ${type}`;
}

function showSignature(signature, depth) {
  if (signature.typeParameters?.length) return "<generic>";
  const parameters = signature.parameters.flatMap((symbol) => {
    const type = checker.getTypeOfSymbol(symbol);
    const node = symbol.valueDeclaration;
    if (node?.dotDotDotToken) {
      if (checker.isTupleType(type)) return elements(type, depth);
      return "..." + show(type.getNumberIndexType() ?? type, depth);
    }
    return node?.questionToken ? show(type, depth, true) + "?" : show(type, depth);
  });
  const predicate = checker.getTypePredicateOfSignature(signature);
  const result = predicate?.type ? "is " + show(predicate.type, depth) : show(signature.getReturnType(), depth);
  return `(${parameters.join(", ")}): ${result}`;
}

// The argument of `probe(...)`, by which a case asks about something inside a callback.
function probed(node) {
  const isProbe = ts.isCallExpression(node) && node.expression.getText() === "probe";
  return isProbe ? node.arguments[0] : ts.forEachChild(node, probed);
}

function answers(file) {
  const source = program.getSourceFile(file);
  const lineOf = (offset) => source.getLineAndCharacterOfPosition(offset).line;
  const found = {};
  for (const fault of [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)]) {
    found[lineOf(fault.start)] ??= { error: ts.flattenDiagnosticMessageText(fault.messageText, " ") };
  }
  for (const statement of source.statements) {
    const node = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
    if (/^case\d+$/.test(node.name?.text)) {
      const asked = node.initializer ? (probed(node) ?? node.initializer) : node.type;
      found[lineOf(node.getStart())] ??= { answer: show(checker.getTypeAtLocation(asked), 0) };
    }
  }
  return found;
}

process.stdout.write(JSON.stringify(files.map(answers)));
