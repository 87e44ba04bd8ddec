import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

const markupSinks = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe"];

export default defineConfig(
  globalIgnores(["artifacts/", "**/generated/"]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    // tsc knows each folder's globals.
    rules: { "no-undef": "off", eqeqeq: "error" },
  },
  {
    files: ["src/EdaGrpc.Web/Assets/**/*.js"],
    rules: {
      "no-restricted-properties": [
        "error",
        ...markupSinks.map((property) => ({ property, message: "Names are text: build elements with common/dom.js." })),
      ],
      "no-restricted-syntax": [
        "error",
        {
          selector: [
            "ImportDeclaration[specifiers.length=0]",
            "ImportDefaultSpecifier",
            "ImportNamespaceSpecifier",
            "ImportExpression",
            "ExportDefaultDeclaration",
            "ExportAllDeclaration",
            "ExportSpecifier",
            "ExportNamedDeclaration > VariableDeclaration[kind!='const']",
          ].join(","),
          message: "ModuleBundler.cs knows only named imports and exported functions, classes and constants.",
        },
      ],
    },
  },
);
