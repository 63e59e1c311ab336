import { generateKeyPairSync, sign } from 'node:crypto'

/** One DER value: a tag, a length and the content. */
function der(tag, ...parts) {
  const content = Buffer.concat(parts.map(part => Buffer.from(part)))
  const { length } = content
  const size = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 0xff]
  return Buffer.concat([Buffer.from([tag, ...size]), content])
}

const sequence = (...parts) => der(0x30, ...parts)
const objectId = hex => der(0x06, Buffer.from(hex, 'hex'))
const ECDSA_WITH_SHA256 = sequence(objectId('2a8648ce3d040302'))
const COMMON_NAME = objectId('550403')
const ALTERNATIVE_NAMES = objectId('551d11')

/** A self-signed X.509 certificate for 127.0.0.1 that never expires. Node has no call that makes one. */
export function createCertificate() {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' })
  const name = sequence(der(0x31, sequence(COMMON_NAME, der(0x0c, 'Test server'))))
  const version3 = der(0xa0, der(0x02, [2]))
  const serial = der(0x02, [1])
  const validity = sequence(der(0x17, '000101000000Z'), der(0x18, '99991231235959Z'))
  const hosts = der(0xa3, sequence(sequence(ALTERNATIVE_NAMES, der(0x04, sequence(der(0x87, [127, 0, 0, 1]))))))
  const key = publicKey.export({ type: 'spki', format: 'der' })
  const body = sequence(version3, serial, ECDSA_WITH_SHA256, name, validity, name, key, hosts)
  const signed = sequence(body, ECDSA_WITH_SHA256, der(0x03, [0], sign('sha256', body, privateKey)))
  const lines = signed.toString('base64').match(/.{1,64}/g)
  return {
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }),
    cert: ['-----BEGIN CERTIFICATE-----', ...lines, '-----END CERTIFICATE-----', ''].join('\n'),
  }
}
