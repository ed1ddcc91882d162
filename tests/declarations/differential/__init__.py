"""Compares the evaluator of declared types with TypeScript. benchmarks/README.md describes the command."""
