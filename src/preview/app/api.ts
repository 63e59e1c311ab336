import type { Answer, Calls } from '../protocol.ts'

export async function call<Name extends keyof Calls>(
  name: Name,
  request: Calls[Name]['request'],
): Promise<Answer<Calls[Name]['value']>> {
  let message = 'The preview server does not answer. Is "mail serve" still running?'
  try {
    const options = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(request) }
    const response = await fetch(`/__mail/api/${name}`, options)
    if (response.ok) return await response.json()
    message = await response.text()
  } catch {}
  return { ok: false, notes: [{ severity: 'error', code: 'server-failed', message, place: '', usedAt: [] }] }
}
