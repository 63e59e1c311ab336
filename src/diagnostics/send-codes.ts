/** The failures of `mail send`. `docs/send.md` explains each. */
export const SEND_CODES = [] as const
