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
  /** The chosen one is the default. */
  locales: Choice
  /** Source paths. */
  emails: string[]
  /** Why there are no emails, if the config is at fault. */
  notes: Note[]
}

export interface EmailRequest {
  file: string
  /** Default: the first of each. */
  locale?: string
  entry?: string
  /** Stands in for the front matter's sample. */
  input?: Record<string, unknown>
}

/** What the viewer shows: an email, a component, or a message in the inbox. */
export interface Shown {
  html: string
  text: string
  source: string
  subject: string
  from: string
}

export interface Choice {
  options: string[]
  chosen?: string
}

export interface EmailView extends Shown {
  size: { label: string; bytes: number; limit: number }
  entries: Choice
  /** The front matter's `input`, as JSON. */
  sample?: string
}

export interface SendRequest extends EmailRequest {
  to: string
  cc?: string
  from?: string
  subject?: string
}

export interface SendView {
  status: 'sent' | 'saved' | 'discarded' | 'dry-run'
  to: string[]
  transport?: string
  /** Its id in the local inbox. */
  message?: string
  notes: Note[]
}

export interface InboxItem {
  id: string
  date: string
  to: string[]
  cc: string[]
  subject: string
}

export interface MessageView extends Shown, InboxItem {}

export interface ComponentItem {
  tag: string
  isBuiltIn: boolean
}

/** One of a component's examples, with what was typed into its controls. */
export interface SpecimenRequest {
  tag: string
  example?: number
  attributes?: Record<string, unknown>
  content?: string
}

export interface Control {
  name: string
  type: string
  /** An enum's values. */
  options: string[]
  required: boolean
  description?: string
  /** Each is empty where there is none. `value` is the example's. */
  default: string
  value: string
}

export interface HelpPage {
  /** As in `/` or `/sizes`. */
  address: string
  title: string
  html: string
}

export interface ComponentView {
  /** Absent for a built-in one. */
  file?: string
  description?: string
  slots: string[]
  pages: HelpPage[]
  exampleCount: number
  controls: Control[]
  /** The example's content, if that is plain text. */
  content?: string
  /** The project's images, to choose from. */
  media: string[]
}

type InEnv<Request = unknown> = Request & { env?: string }

/** Each is a POST of JSON to `/__mail/api/<name>`, answered with an `Answer`. */
export interface Calls {
  project: { request: InEnv; value: ProjectView }
  email: { request: InEnv<EmailRequest>; value: EmailView }
  checks: { request: InEnv<EmailRequest>; value: Note[] }
  /** The SMTP server's name, or null for the local inbox. */
  transport: { request: InEnv; value: string | null }
  send: { request: InEnv<SendRequest>; value: SendView }
  components: { request: InEnv; value: ComponentItem[] }
  component: { request: InEnv<SpecimenRequest>; value: ComponentView }
  specimen: { request: InEnv<SpecimenRequest>; value: Shown }
  inbox: { request: InEnv; value: InboxItem[] }
  message: { request: InEnv<{ id: string }>; value: MessageView }
}

/** Sent after files have changed. */
export interface Change {
  /** A stylesheet, image or font is among them, which the browser has to fetch again. */
  hasAssets: boolean
  /** The lists of emails, components and messages may be different now. */
  affectsLists: boolean
}
