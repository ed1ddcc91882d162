"""Types that somebody wrote down: `.d.ts` files, JSDoc and annotations."""
