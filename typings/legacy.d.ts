// What the typings of the language and its hosts leave out. Every engine has the first, by Annex B of ECMAScript.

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

// Most browsers have this, though no standard does.
interface Element {
  scrollIntoViewIfNeeded(center?: boolean): void;
}

// WebRTC has dropped these, and browsers have not.
interface RTCPeerConnection {
  /** @deprecated Use `addTrack`. */
  addStream(stream: MediaStream): void;
  /** @deprecated Use `removeTrack`. */
  removeStream(stream: MediaStream): void;
  /** @deprecated Use `getSenders`. */
  getLocalStreams(): MediaStream[];
  /** @deprecated Use `getReceivers`. */
  getRemoteStreams(): MediaStream[];
}

// Node has these too, though it does not document them.
declare namespace NodeJS {
  interface Process {
    /** @deprecated It is internal to Node. */
    binding(name: string): any;
    /** @deprecated Use `exit`. */
    reallyExit(code?: number): never;
  }
}
