// Lists the declarations in web/*.d.ts. Each parameter and each side of a union has a line, so that
// widening one only adds lines.

import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';

const printer = ts.createPrinter({ removeComments: true });

/** @type {(node: ts.Node) => string} */
const text = (node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/\s+/g, ' ');

/** @type {(path: string, type: ts.TypeNode | undefined) => string[]} */
function describeType(path, type) {
  if (!type) return [path];
  if (ts.isUnionTypeNode(type)) return type.types.flatMap((side) => describeType(path, side));
  if (ts.isTypeLiteralNode(type)) return type.members.flatMap((member) => describe(path, member));
  return [`${path}: ${text(type)}`];
}

/** @type {(within: string, node: ts.Node) => string[]} */
function describe(within, node) {
  const { name, questionToken, type } = /** @type {ts.PropertySignature} */ (node);
  const path = `${within && `${within}.`}${/** @type {ts.Node | undefined} */ (name) ? text(name) : ts.SyntaxKind[node.kind]}${questionToken ? '?' : ''}`;
  if (ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node)) {
    const parents = node.heritageClauses?.flatMap(({ types }) => types.map((parent) => `${path} extends ${text(parent)}`)) ?? [];
    return [path, ...parents, ...[...node.members].flatMap((member) => describe(path, member))];
  }
  if (ts.isFunctionLike(node)) {
    const required = node.parameters.filter((parameter) => !parameter.questionToken && !parameter.dotDotDotToken).length;
    const parameters = node.parameters.flatMap((parameter, index) => describeType(`${path} parameter ${index + 1}`, parameter.type));
    return [`${path} requires ${required}`, ...parameters, ...describeType(`${path} result`, type)];
  }
  if (ts.isModuleDeclaration(node) && node.body && ts.isModuleBlock(node.body)) return node.body.statements.flatMap((inner) => describe(path, inner));
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap((inner) => describe(within, inner));
  if (ts.isImportDeclaration(node)) return [];
  if (ts.isExportDeclaration(node)) {
    const names = node.exportClause && ts.isNamedExports(node.exportClause) ? node.exportClause.elements.map(text) : [text(node)];
    return names.map((exported) => `export ${exported}`);
  }
  return describeType(path, type);
}

for (const file of readdirSync('web').filter((name) => name.endsWith('.d.ts'))) {
  const source = ts.createSourceFile(file, readFileSync(`web/${file}`, 'utf8'), ts.ScriptTarget.Latest, true);
  for (const line of source.statements.flatMap((statement) => describe('', statement))) console.log(line);
}
