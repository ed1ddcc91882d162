"""A TypeScript source to the declarations that it exports, as `tsc --isolatedDeclarations` makes them."""
