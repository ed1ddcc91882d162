export const LANGUAGES: readonly string[] = ["javascript", "javascriptreact"];
