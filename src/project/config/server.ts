export interface ServerOptions {
  /** Default: 3000. */
  port?: number
  /** How many further ports to try when that one is busy. Default: 10. */
  maxRetries?: number
  /** More files, folders or globs whose changes reload the preview. */
  watch?: string | string[]
  /** With `false`, a bare email is loaded anew after a change instead of being patched in place. */
  hmr?: boolean
  [key: string]: unknown
}

export interface ServerConfig {
  /** Options of `mail serve`. */
  server?: ServerOptions
}
