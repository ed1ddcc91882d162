"""Text to the model: `.d.ts` files, JSDoc and Flow's annotations."""
