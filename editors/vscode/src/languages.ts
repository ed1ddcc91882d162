export const LANGUAGES: readonly string[] = ["javascript", "javascriptreact"];

export const DOCUMENTS = [
  ...LANGUAGES.flatMap((language) => [
    { language, scheme: "file" },
    { language, scheme: "untitled" },
  ]),
  // By name, not by language: VS Code also takes `.jsp` and `.ejs` files for HTML, and Weir checks neither.
  { pattern: "**/*.{html,htm,vue,svelte}", scheme: "file" },
];
