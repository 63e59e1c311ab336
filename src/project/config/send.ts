export interface SendConfig {
  send?: {
    /** The sender, as in `Shop <hello@example.com>`. */
    from?: string
    /** An SMTP URL, what nodemailer's `createTransport` takes, or what it returns. */
    transport?: string | object
    /** Attaches the project's images by `cid:`. With `false`, every URL stays as built. Default: true. */
    attachImages?: boolean
  }
}
