/** The failures of `mail send`. `docs/send.md` explains each. */
export const SEND_CODES = [
  'bad-address',
  'bad-transport',
  'smtp-unreachable',
  'smtp-timeout',
  'smtp-tls',
  'smtp-login',
  'smtp-deferred',
  'smtp-rejected',
  'recipients-rejected',
  'delivery-unknown',
  'send-failed',
  'bad-inbox-message',
  'missing-subject',
  'unattached-image',
  'unfilled-tag',
  'unverified-tls',
] as const
