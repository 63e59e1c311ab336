export interface CheckOptions {
  /** The mail clients that matter, such as `gmail` or `outlook.windows`. Default: Apple Mail, Gmail, Outlook, Yahoo. */
  clients?: string | string[]
  /** The codes of findings that are not to be reported. */
  ignore?: string | string[]
  /** The contrast ratio that small text needs. Default: 3. WCAG AA asks for 4.5. */
  contrast?: number
}

export interface CheckConfig {
  check?: CheckOptions
}
