// What the server and the browser app say to each other. Both compile this file, so it imports nothing.

/** A diagnostic, ready to show. */
export interface Note {
  severity: 'error' | 'warning'
  code: string
  message: string
  /** As in `emails/welcome.html:4:2`; empty where there is none. */
  place: string
  frame?: string
  usedAt: string[]
  hint?: string
}

export type Answer<Value> = { ok: true; value: Value } | { ok: false; notes: Note[] }

export interface ProjectView {
  name: string
  /** The environment that the server was started with. */
  env: string
  envs: string[]
  /** Source paths. */
  emails: string[]
  /** Why there are no emails, if the config is at fault. */
  notes: Note[]
}

export interface EmailRequest {
  file: string
}

export interface EmailView {
  html: string
  text: string
  source: string
  subject: string
  from: string
  size: { label: string; bytes: number; limit: number }
}

/** Sent after files have changed. */
export interface Change {
  /** A stylesheet, image or font is among them, which the browser has to fetch again. */
  hasAssets: boolean
}
