"""Inferred types as text, in TypeScript's notation."""
