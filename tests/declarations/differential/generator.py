"""Makes random type expressions, by filling the holes of patterns with types of the sort that each needs."""

import random
import re

from .suites import Suite

DECLARATIONS = """\
// Made by generator.py.
interface Point { x: number; y: number }
interface Named { readonly name: string; tag?: "a" | "b" }
interface Box<T> { value: T }
interface Sink<T> { put: (item: T) => void }
interface Cell<T> { get(): T; set(item: T): void }
type Is<A, B> = [A] extends [B] ? true : false;
type Each<A, B> = A extends B ? [A] : "no";
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type Item<T> = T extends readonly (infer U)[] ? U : "no";
type Unbox<T> = T extends { value: infer U } ? U : "no";
type Both<T> = T extends { a: infer U; b: infer U } ? U : "no";
type Takes<T> = T extends (first: infer U, ...rest: any[]) => any ? U : "no";
type Head<T> = T extends readonly [infer H, ...unknown[]] ? H : "no";
type Tail<T> = T extends readonly [unknown, ...infer R] ? R : [];
type Last<T> = T extends readonly [...unknown[], infer L] ? L : "no";
type Reverse<T> = T extends [infer H, ...infer R] ? [...Reverse<R>, H] : [];
type Concat<A extends readonly unknown[], B extends readonly unknown[]> = [...A, ...B];
type Boxed<T> = { [K in keyof T]: Box<T[K]> };
type Mutable<T> = { -readonly [K in keyof T]: T[K] };
type Flat<T> = { [K in keyof T]: T[K] };
type Getters<T> = { [K in keyof T as `get${Capitalize<K & string>}`]: () => T[K] };
type Having<T, V> = { [K in keyof T as T[K] extends V ? K : never]: T[K] };
type OptionalKeys<T> = { [K in keyof T]-?: {} extends Pick<T, K> ? K : never }[keyof T];
type Values<T> = T[keyof T];
type DeepPartial<T> = T extends Function ? T : T extends object ? { [K in keyof T]?: DeepPartial<T[K]> } : T;
type Merged<U> = (U extends unknown ? (all: U) => void : never) extends (all: infer I) => void ? I : never;
type Split<S> = S extends `${infer A}-${infer B}` ? [A, ...Split<B>] : [S];
type Initial<S> = S extends `${infer A}${string}` ? A : "";
type Numeric<S> = S extends `${infer N extends number}` ? N : "no";
"""

# `$X` is a hole for the sort X: any Type, an Object, a List, a String or a Function.
LEAVES = {
    "T": """string; number; boolean; null; undefined; void; never; unknown; any; object; {}; 1; 2; true; 1n;
        symbol""",
    "O": "Point; Named; { a: 1 }; { a?: string }; { a: string, b: number }; { readonly b: 2, c?: 3 }",
    "L": "[]; [1]; [1, 2]; [string, number?]; string[]; readonly [1, 'a']; [1, ...string[]]",
    "S": "'a'; 'b'; 'a-b'; 'Ab-c-1'; ''; '12'; string; `${number}`; `a${string}`",
    "F": "() => void; (a: string) => number; (a: 1, b?: 2) => 3; (...all: any[]) => any",
}
PATTERNS = {
    "T": """$O; $O; $L; $L; $S; $F; $T | $T; $T | $T; $T & $T; $T[]; Promise<$T>; Awaited<$T>;
        NonNullable<$T>; Is<$T, $T>; Is<$O, $O>; Is<$L, $L>; Is<$F, $F>; Is<$S, $S>; Each<$T, $T>;
        Same<$T, $T>; Exclude<$T | $T, $T>; Extract<$T | $T, $T>; Item<$L>; Item<$T>; Unbox<$O>;
        Both<$O>; Takes<$F>; Head<$L>; Last<$L>; $L[number]; $L['length']; $L[0]; keyof $O; Values<$O>;
        OptionalKeys<$O>; ReturnType<$F>; Numeric<$S>; DeepPartial<$T>; Boxed<$T>; Merged<$O | $O>""",
    "O": """{ a: $T }; { a: $T, b: $T }; { a?: $T, readonly c: $T }; { value: $T }; { [key: string]: $T };
        Box<$T>; Sink<$T>; Cell<$T>; $O & $O; $O | $O; Partial<$O>; Required<$O>; Readonly<$O>;
        Mutable<$O>; Flat<$O & $O>; Omit<$O, 'a'>; Pick<$O, 'a'>; Record<$S, $T>; Boxed<$O>; Getters<$O>;
        Having<$O, $T>""",
    "L": """[$T]; [$T, $T]; [$T, $T?]; [$T, ...$L]; [...$L, $T]; readonly $T[]; $T[]; $L | $L; Tail<$L>;
        Reverse<$L>; Concat<$L, $L>; Partial<$L>; Required<$L>; Readonly<$L>; Mutable<$L>; Boxed<$L>;
        Parameters<$F>; Split<$S>""",
    "S": """$S | $S; `${$S}-${$S}`; `${$S}${$S}`; `${$S}${1 | true}`; Uppercase<$S>; Capitalize<$S>;
        Uncapitalize<$S>; Initial<$S>; $S & $S; keyof $O & string""",
    "F": """() => $T; (a: $T) => $T; (a: $T, b?: $T) => $T; (...all: $L) => $T; (a: unknown) => a is $T;
        $F & $F""",
}
_NEEDS_PARENTHESES = re.compile(r" \| | & |=>|^keyof |^readonly ")


def expression(chance, sort, depth):
    def filled(hole):
        inner = expression(chance, hole[1], chance.randrange(depth))
        return f"({inner})" if _NEEDS_PARENTHESES.search(inner) else inner

    choices = (PATTERNS if depth else LEAVES)[sort].split(";")
    return re.sub(r"\$([A-Z])", filled, chance.choice(choices).strip())


def generated_suite(name, seed, count):
    chance, texts = random.Random(seed), {}
    while len(texts) < count:
        texts[expression(chance, chance.choice("TTTTOLS"), chance.randint(1, 4))] = None
    return Suite(name, DECLARATIONS + "".join(f"type> {text}\n" for text in texts))
