/** The messages of the story's module. Most are those of `--json`, in docs/player.md. */

export type Content = (string | Effect)[];
export type Effect = { effect: string; args: unknown[]; content: Content };
export type Text = { text: string; content: Content };
export type Line = Text & {
  id?: string;
  speaker?: Text & { id: string };
  tags?: { tag: string; args: unknown[] }[];
};
export type Label = Line | { event: string; args: unknown[] };
export type Place = { file: string; line: number; column: number };

export type Choice = {
  type: "choice";
  options: (Label & { number: number })[];
  disabled?: (Label & { place: number })[];
};
export type Prompt = Line & { type: "prompt"; kind: string; min: number; hint?: string };
/** A failure of the engine itself has no place. */
export type Fault = { type: "fault"; message: string; visits: Place[] } & (
  Place | { file?: never }
);
export type Wait = Choice | Prompt | Fault | { type: "more" } | { type: "end" };

export type Shown =
  | (Line & { type: "text" })
  | (Line & { type: "assertion" })
  | { type: "command"; name: string; args: unknown[] };

/** Each phrase by its key: its English words, and its translation. */
export type Phrases = Record<string, [string, string | null]>;
export type Languages = { type: "languages"; lang: string | null; languages: string[] };

export type Message =
  | Shown
  | Wait
  | Languages
  | { type: "phrases"; phrases: Phrases }
  | { type: "hint"; text: string }
  | { type: "refused"; message: string };

/** What the reader chose or typed, and the prompt that asked for it. */
export type Answer = { type: "answer"; label: Label; asked?: Line };

/** A piece of the story so far, with the language that it was shown in. */
export type Entry = (Shown | Answer) & { lang: string | null };

/** A save, and the text that led to it. */
export type Bookmark = { save: Uint8Array<ArrayBuffer>; log: Entry[]; time: number };

export type Settings = { size?: string; theme?: string; lang?: string };
