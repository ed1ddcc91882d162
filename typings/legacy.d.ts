// What every engine has, by Annex B of ECMAScript, and TypeScript's typings leave out.

interface Object {
  /** @deprecated Use `Object.defineProperty`. */
  __defineGetter__(name: PropertyKey, getter: () => any): void;
  /** @deprecated Use `Object.defineProperty`. */
  __defineSetter__(name: PropertyKey, setter: (value: any) => void): void;
  /** @deprecated Use `Object.getOwnPropertyDescriptor`. */
  __lookupGetter__(name: PropertyKey): (() => any) | undefined;
  /** @deprecated Use `Object.getOwnPropertyDescriptor`. */
  __lookupSetter__(name: PropertyKey): ((value: any) => void) | undefined;
}

interface Date {
  /** @deprecated Use `toUTCString`. */
  toGMTString(): string;
  /** @deprecated Use `getFullYear`. */
  getYear(): number;
  /** @deprecated Use `setFullYear`. */
  setYear(year: number): number;
}

// Browsers have this too, by Media Capture from DOM Elements.
interface HTMLMediaElement {
  captureStream(): MediaStream;
}
