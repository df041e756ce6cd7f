import js from "@eslint/js";
import typescript from "typescript-eslint";

/** A rule that keeps `files` from importing anything of these folders of src/. */
function forbid(files, folders, ignores = []) {
  const regex = `^(\\.\\./)+(${folders.join("|")})(/|$)`;
  const message = "Imports point one way: entries, editor, features, views, state, lib.";
  return {
    files,
    ignores,
    rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
  };
}

const FEATURES = [
  "calculators",
  "cases",
  "catalog",
  "exchange",
  "measurements",
  "options",
  "reviews",
  "selection",
  "tracing",
];

// Where several entries match a file, the last one holds.
export default [
  js.configs.recommended,
  ...typescript.configs.recommended,
  forbid(["src/**/*.{ts,tsx}"], ["entries", "editor"], ["src/entries/**", "src/editor/**"]),
  // The plan is a second way of editing, so it shares the editor's changes and nothing of its screen.
  forbid(["src/tracing/**/*.{ts,tsx}"], ["entries", "editor/(shell|outline|inspector|grid|registry)"]),
  forbid(["src/state/**/*.{ts,tsx}"], ["entries", "editor", "views", ...FEATURES]),
  forbid(["src/lib/**/*.{ts,tsx}"], ["entries", "editor", "views", "forms", "state", ...FEATURES]),
];
